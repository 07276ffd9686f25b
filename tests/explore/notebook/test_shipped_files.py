import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[3]


def test_the_wheel_holds_the_front_end(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        shipped = {Path(name).name for name in wheel.namelist() if "notebook/static/" in name}
    written = {path.name for path in (ROOT / "study/dbstudy/notebook/static").iterdir()}
    assert shipped == written >= {"widget.js", "widget.css"}


def test_the_example_notebook_runs_and_its_chart_follows_the_labels(tmp_path, monkeypatch):
    import nbformat  # takes seconds, which every test process would spend
    from nbclient import NotebookClient

    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    notebook = nbformat.read(ROOT / "docs/digits.ipynb", as_version=4)
    check = """
        names, drawn = view.names, chart.value
        view.labels = digits.target == 3
        print(names, chart.value != drawn, bytes(chart.value[1:4]))
    """
    notebook.cells.append(nbformat.v4.new_code_cell(check))
    NotebookClient(notebook, timeout=300).execute()
    assert notebook.cells[-1].outputs[0].text == "{7: 'Sevens'} True b'PNG'\n"
