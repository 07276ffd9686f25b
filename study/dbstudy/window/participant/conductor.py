"""Taking a participant through the steps of their run."""

from contextlib import suppress

from dbstudy.brushing.warmup import warm_up
from dbstudy.design.stimulus_plan import stimuli_of_slot
from dbstudy.experiment import steps
from dbstudy.experiment.records.journal import SaveError
from dbstudy.experiment.run import Run
from dbstudy.stimuli.storage.stimulus import Stimulus
from dbstudy.window.board import BoardRegions
from dbstudy.window.display import open_display, require_display
from dbstudy.window.participant.form import Form
from dbstudy.window.participant.illustrations import distortion_figure, task_figure
from dbstudy.window.participant.instructions import Demonstration
from dbstudy.window.participant.pages import LastPage, Page, rest_clock
from dbstudy.window.participant.panel import Panel, ProgressLine
from dbstudy.window.participant.screen_loop import ScreenLoop, Stopped
from dbstudy.window.participant.texts import check_texts
from dbstudy.window.participant.training import train
from dbstudy.window.participant.trial_screens import Ready, brush

_APOLOGY = (
    "The program has run into a problem. It is not your fault, and your finished trials are saved."
    "\n\nFor the experimenter: close this window, and the terminal says what happened."
)


def prepare(run: Run) -> None:
    """Everything that can fail or take long, done before the window opens."""
    require_display()
    stimuli = [run.store.load(name) for name in stimuli_of_slot(run.study, run.slot)]
    check_texts(run.study, {stimulus.target_name for stimulus in stimuli})
    warm_up()


def conduct(run: Run, *, fullscreen: bool = False) -> None:
    """Return when the window closes; `run.step` then tells how far the participant got."""
    size = BoardRegions(run.study.brushing).size
    with open_display("dbstudy", size, fullscreen=fullscreen) as display, suppress(Stopped):
        loop = ScreenLoop(display)
        try:
            Conductor(loop, run).follow()
        except (Stopped, SaveError):  # a failed save has had a screen of its own
            raise
        except Exception:
            # A window that just vanished would leave the participant alone with the terminal.
            with suppress(Stopped):
                loop.show(LastPage(size, "Please call the experimenter", _APOLOGY))
            raise


class Conductor:
    def __init__(self, loop: ScreenLoop, run: Run) -> None:
        self.loop = loop
        self.run = run
        self.study = run.study
        self.texts = run.study.procedure
        self.size = loop.display.size

    def follow(self) -> None:
        if isinstance(self.run.step, steps.Consent) and not self._consents():
            self.loop.show(LastPage(self.size, "Thank you", self.texts.declined))
            return
        if self.run.resumed and isinstance(self.run.step, steps.Instructions):
            self._show_task("Welcome back")
        while not self.run.finished:
            self.run.display = self.loop.display.describe()
            self._take(self.run.step)
        self.loop.show(LastPage(self.size, "Thank you", self.texts.thanks))

    def _take(self, step: steps.Step) -> None:
        match step:
            case steps.Questions():
                return self._ask(step)
            case steps.MainTrial():
                return self._run_trial(step)
            case steps.Explanation():
                self._explain()
            case steps.Instructions():
                stimulus, caption = self.run.store.load(step.stimulus), self._caption(step.block)
                self.loop.show(Demonstration(self.study, step.technique, stimulus, caption))
            case steps.Training():
                self.loop.show(Page(self.size, "Practice", self.texts.training, ("Start",)))
                train(self.loop, self.run, step, self._caption(step.block))
            case steps.Break():
                clock = rest_clock(step.seconds)
                self.loop.show(Page(self.size, "Break", self.texts.rest, figure=clock))
        return self.loop.save(self.run.advance)

    def _consents(self) -> bool:
        page = Page(self.size, "Consent", self.texts.consent, ("I do not agree", "I agree"))
        self.loop.show(page)
        if page.accepted:
            self.run.display = self.loop.display.describe()
            self.loop.save(self.run.consent)
        return page.accepted

    def _ask(self, step: steps.Questions) -> None:
        if step.technique:
            title = self.study.technique_title(step.technique)
        else:
            title = "About you" if step.part == "demographics" else "Last questions"
        form = Form(self.size, title, step.questions, self._techniques_as_met())
        self.loop.show(form)
        self.loop.save(lambda: self.run.answer(form.answers))

    def _techniques_as_met(self) -> dict[str, str]:
        """This order helps the memory, and puts no technique first for everyone."""
        return {
            step.technique: f"{step.block}. {self.study.technique_title(step.technique)}"
            for step in self.run.plan
            if isinstance(step, steps.Instructions)
        }

    def _explain(self) -> None:
        figure = distortion_figure(self._example())
        self.loop.show(Page(self.size, "Pictures of data", self.texts.explanation, figure=figure))
        self._show_task("Your task")

    def _show_task(self, title: str) -> None:
        example = self._example()
        figure = task_figure(example, self.texts.prompt_for(example.target_name))
        self.loop.show(Page(self.size, title, self.texts.task, figure=figure))

    def _example(self) -> Stimulus:
        first = next(step for step in self.run.plan if isinstance(step, steps.Instructions))
        return self.run.store.load(first.stimulus)

    def _run_trial(self, step: steps.MainTrial) -> None:
        run, loop = self.run, self.loop
        heading = f"Trial {step.position} of {step.block_size}"
        progress = ProgressLine(heading, (step.position - 1) / step.block_size)
        stimulus = run.store.load(step.scheduled.stimulus)
        caption = self._caption(step.block)
        panel = Panel(self.study, step.technique, stimulus, caption, lambda: progress)
        loop.show(Ready(panel, heading))
        result = brush(loop, panel, loop.save(run.start_trial))
        run.display = loop.display.describe()
        loop.save(lambda: run.save_trial(result))

    def _caption(self, block: int) -> str:
        return f"Technique {block} of {len(self.study.techniques)}"
