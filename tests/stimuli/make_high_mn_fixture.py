"""Write scikit-learn-high-mn.csv, which takes a minute or two: python make_high_mn_fixture.py

It holds what scikit-learn's own t-SNE and its own measure give for the rows of the first high-MN
stimuli of Study 1. Fits at perplexity 1 are chaotic, so another computer gets the same means but
not the same rows.
"""

from pathlib import Path

import sklearn
from sklearn.manifold import TSNE, trustworthiness
from threadpoolctl import threadpool_limits

from dbstudy.catalog.finding import load_study
from dbstudy.stimuli.clusters.classes import Classes
from dbstudy.stimuli.clusters.sampling import Sampler
from dbstudy.stimuli.md_space import load_md_space

STIMULI = 48

if __name__ == "__main__":
    study = load_study("study1")
    classes = Classes(study, load_md_space(study))
    specs = [spec for spec in classes.plan if spec.distortion == "high_mn"][:STIMULI]
    lines = [
        f"# TSNE(perplexity=1) of scikit-learn {sklearn.__version__}; see {Path(__file__).name}.",
        "stimulus,trustworthiness,continuity",
    ]
    for sample in map(Sampler(classes).draw, specs):
        with threadpool_limits(1):
            points = TSNE(perplexity=1, random_state=sample.seed).fit_transform(sample.data)
        measures = trustworthiness(sample.data, points), trustworthiness(points, sample.data)
        lines.append(",".join([sample.spec.name, *(f"{value:.4f}" for value in measures)]))
    path = Path(__file__).with_name("scikit-learn-high-mn.csv")
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
