"""Formats that are known but not read, each with a way to convert it."""

import re
from dataclasses import dataclass
from pathlib import Path

from dbstudy.errors import UserError


@dataclass(frozen=True)
class Unread:
    name: str
    suffixes: str
    remedy: str
    start: bytes = b""
    text: str = ""


def _python(code: str) -> str:
    return f"Convert it in Python: {code}"


_TO_CSV = '.to_csv("data.csv", index=False)'
_TO_H5AD = '.write_h5ad("data.h5ad")'
_RUNS_CODE = "Loading one can run code. If you trust it, convert it in Python: "

UNREAD = (
    Unread(
        "an archive",
        ".zip .tar .tgz .7z .rar .bz2 .xz .zst",
        "Unpack it, and give the file or folder inside.",
        start=rb"BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|.{257}ustar",
    ),
    Unread(
        "an ARFF file",
        ".arff",
        _python('pandas.DataFrame(scipy.io.arff.loadarff(FILE)[0]).to_parquet("data.parquet")'),
        text=r"(?i)\s*(%.*\n\s*)*@relation\b",
    ),
    Unread("a Loom file", ".loom", _python("anndata.io.read_loom(FILE)" + _TO_H5AD)),
    Unread("a Zarr store", ".zarr", _python("anndata.read_zarr(FILE)" + _TO_H5AD)),
    Unread("a MuData file", ".h5mu", _python('mudata.read(FILE)["rna"]' + _TO_H5AD)),
    Unread(
        "a gensim model",
        ".kv .model",
        _RUNS_CODE + 'gensim.models.KeyedVectors.load(FILE).save_word2vec_format("words.vec")',
    ),
    Unread(
        "a pickle",
        ".pkl .pickle .joblib",
        _RUNS_CODE + 'pandas.DataFrame(pandas.read_pickle(FILE)).to_parquet("data.parquet")',
        start=rb"\x80[\x02-\x05]",
    ),
    Unread(
        "a PyTorch file",
        ".pt .pth .ckpt",
        _RUNS_CODE + 'numpy.save("data.npy", torch.load(FILE).numpy())',
        start=rb"PK\x03\x04.{26}[^/]*/data\.pkl",
    ),
    Unread(
        "an R data file",
        ".rds .rda .rdata .h5seurat",
        'Convert it in R: write.csv(readRDS(FILE), "data.csv"), or use load(FILE) first.',
    ),
    Unread(
        "a MATLAB file",
        ".mat",
        _python('numpy.save("data.npy", scipy.io.loadmat(FILE)[NAME])'),
        start=rb"MATLAB \d",
    ),
    Unread(
        "an SPSS file",
        ".sav .zsav .por",
        _python("pandas.read_spss(FILE)" + _TO_CSV),
        start=rb"\$FL[23]",
    ),
    Unread("a SAS file", ".sas7bdat .xpt", _python("pandas.read_sas(FILE)" + _TO_CSV)),
    Unread(
        "a database",
        ".sqlite .db .duckdb",
        "Export the table that you want as CSV or Parquet.",
        start=rb"SQLite format",
    ),
    Unread(
        "a fastText model",
        ".ftz",
        _python(
            'gensim.models.fasttext.load_facebook_vectors(FILE).save_word2vec_format("words.vec")'
        ),
        start=rb"\xba\x16\x4f\x2f",
    ),
    Unread(
        "a Vowpal Wabbit file",
        ".vw",
        "Save its examples in LIBSVM's form, or as CSV.",
        text=r"[-+\d. ]+('?\w+ ?)?\|\w* +\w+:[-\d.]",
    ),
    Unread(
        "a flow cytometry file",
        ".fcs",
        _python("readfcs.read(FILE)" + _TO_H5AD),
        start=rb"FCS\d\.\d",
    ),
    Unread(
        "a GCT file",
        ".gct",
        _python(
            r'pandas.read_csv(FILE, sep="\t", skiprows=2, index_col=0)'
            '.drop(columns="Description").T.to_csv("data.csv")'
        ),
        text=r"#1\.[23]\s",
    ),
    Unread(
        "a file of sequences or variants",
        ".fa .fasta .fq .fastq .vcf .sam .bam .bed .gtf .gff",
        "Work out numbers for each sequence or sample first, and save them as CSV.",
        text=r"##fileformat=VCF|>\S.*\n[A-Z]{20}",
    ),
    Unread(
        "a mesh or point cloud",
        ".ply .obj .stl .pcd",
        _python('numpy.save("data.npy", trimesh.load(FILE).vertices)'),
        text=r"ply\nformat",
    ),
    Unread(
        "an HTML or XML file",
        ".html .htm .xml",
        _python("pandas.read_html(FILE)[0]" + _TO_CSV + ", or the same with read_xml(FILE)."),
        text=r"(?i)\s*<(\?xml|!doctype|html|table)",
    ),
    Unread(
        "a document",
        ".pdf .doc .docx .pptx .md .rst .tex .ipynb",
        "Copy its table into a spreadsheet, and save that as CSV.",
        start=rb"%PDF",
    ),
    Unread("a settings file", ".yaml .yml .toml .ini", "Save its data as JSON or CSV."),
)


def refuse_if_unread(path: Path, suffix: str, start: bytes, text: str) -> None:
    for known in UNREAD:
        if (
            suffix in known.suffixes.split()
            or (known.start and re.match(known.start, start, re.S))
            or (known.text and re.match(known.text, text))
        ):
            raise UserError(f"{path} is {known.name}, which is not read. {known.remedy}")


def unknown_format(path: Path, is_text: bool) -> UserError:
    if is_text:
        return UserError(
            f"{path} is text, but neither its name nor its lines show a format that is read. If it "
            "is a table, give it the suffix .csv. Otherwise save it as CSV, Parquet or JSON Lines."
        )
    return UserError(
        f"{path} is not a text file, nor in a format that is read. Save it as CSV, Parquet or .npy."
    )
