"""The rows of Study 1's stimuli, and how good a projection each version's recipe makes of them."""

from dbstudy.catalog.finding import load_study
from dbstudy.design.defaults import default_tables
from dbstudy.design.stimulus_settings import StimulusSettings
from dbstudy.projections import load_projection
from dbstudy.projections.quality.measures import Quality, measure_quality
from dbstudy.projections.quality.ranking import Ranking
from dbstudy.stimuli.clusters.classes import Classes
from dbstudy.stimuli.clusters.sampling import Sample, Sampler
from dbstudy.stimuli.md_space import load_md_space
from dbstudy.stimuli.recipe import tuning_of


def first_samples(distortion: str, count: int) -> list[Sample]:
    """Each slot has 12 of a level, of mixed sizes."""
    study = load_study("study1")
    classes = Classes(study, load_md_space(study))
    specs = [spec for spec in classes.plan if spec.distortion == distortion]
    return list(map(Sampler(classes).draw, specs[:count]))


def project_as_in(version: int, sample: Sample) -> Quality:
    """With the defaults of this version of the study file."""
    tuning = tuning_of(StimulusSettings.model_validate(default_tables(version)["stimuli"]))
    ranking = Ranking(sample.data)
    projection = load_projection(sample.spec.distortion)(ranking, sample.seed, tuning)
    return measure_quality(ranking, projection.points, tuning.neighbors)
