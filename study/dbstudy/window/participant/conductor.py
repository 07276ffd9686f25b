"""Taking a participant through the steps of their run."""

from contextlib import suppress

from dbstudy.brushing.warmup import warm_up
from dbstudy.design.lessons import distinct_variants, drawing_of
from dbstudy.design.stimulus_plan import stimuli_of_slot
from dbstudy.design.variables.variable import Conditions
from dbstudy.experiment import steps
from dbstudy.experiment.records.journal import SaveError
from dbstudy.experiment.run import Run
from dbstudy.experiment.trial import marked_points
from dbstudy.stimuli.storage.stimulus import Stimulus
from dbstudy.window.board import Board, BoardRegions
from dbstudy.window.display import monitor_size, open_display, require_display
from dbstudy.window.participant.form import Form
from dbstudy.window.participant.illustrations import distortion_figure, task_figure
from dbstudy.window.participant.instructions import Demonstration
from dbstudy.window.participant.pages import Figure, LastPage, Page, rest_clock
from dbstudy.window.participant.panel import Panel, ProgressLine
from dbstudy.window.participant.screen_loop import ScreenLoop, Stopped
from dbstudy.window.participant.texts import check_texts
from dbstudy.window.participant.training import train
from dbstudy.window.participant.trial_screens import Ready, brush


def prepare(run: Run, monitor: int = 1) -> None:
    """Everything that can fail or take long, done before the window opens."""
    require_display()
    monitor_size(monitor)
    stimuli = [run.store.load(name) for name in stimuli_of_slot(run.study, run.slot)]
    check_texts(run.study, {stimulus.target_name for stimulus in stimuli})
    warm_up()


def conduct(run: Run, *, fullscreen: bool = False, monitor: int = 1) -> None:
    """Return when the window closes; `run.step` then tells how far the participant got."""
    size, words = BoardRegions(run.study).size, run.study.procedure.wording
    with (
        open_display("dbstudy", size, fullscreen=fullscreen, monitor=monitor) as display,
        suppress(Stopped),
    ):
        loop = ScreenLoop(display, words)
        try:
            Conductor(loop, run).follow()
        except (Stopped, SaveError):  # a failed save has had a screen of its own
            raise
        except Exception:
            # A window that just vanished would leave the participant alone with the terminal.
            with suppress(Stopped):
                loop.show(LastPage(size, words, words("call_experimenter"), words("apology")))
            raise


class Conductor:
    def __init__(self, loop: ScreenLoop, run: Run) -> None:
        self.loop = loop
        self.run = run
        self.study = run.study
        self.texts = run.study.procedure
        self.words = loop.words
        self.size = loop.display.size

    def follow(self) -> None:
        if isinstance(self.run.step, steps.Consent) and not self._consents():
            self.loop.show(
                LastPage(self.size, self.words, self.words("thank_you"), self.texts.declined)
            )
            return
        if self.run.resumed and isinstance(self.run.step, steps.Instructions):
            self._show_task("welcome_back")
        while not self.run.finished:
            self.run.display = self.loop.display.describe()
            self._take(self.run.step)
        self.loop.show(LastPage(self.size, self.words, self.words("thank_you"), self.texts.thanks))

    def _take(self, step: steps.Step) -> None:
        match step:
            case steps.Questions():
                return self._ask(step)
            case steps.MainTrial():
                return self._run_trial(step)
            case steps.Explanation():
                self._explain()
            case steps.Instructions():
                self._demonstrate(step)
            case steps.Training():
                self._show_page("practice", self.texts.training, ("start",))
                train(self.loop, self.run, step, self._caption(step.block))
            case steps.Break():
                self._show_page("break", self.texts.rest, figure=rest_clock(step.seconds))
        return self.loop.save(self.run.advance)

    def _show_page(
        self,
        title: str,
        text: str,
        buttons: tuple[str, ...] = ("continue",),
        figure: Figure | None = None,
    ) -> Page:
        """`title` and `buttons` are keys of words."""
        page = Page(self.size, self.words, self.words(title), text, buttons, figure)
        self.loop.show(page)
        return page

    def _consents(self) -> bool:
        page = self._show_page("consent", self.texts.consent, ("disagree", "agree"))
        if page.accepted:
            self.run.display = self.loop.display.describe()
            self.loop.save(self.run.consent)
        return page.accepted

    def _ask(self, step: steps.Questions) -> None:
        if step.technique:
            title = self.study.technique_title(step.technique)
        else:
            title = self.words("about_you" if step.part == "demographics" else "last_questions")
        form = Form(self.size, self.words, title, step.questions, self._techniques_as_met())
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
        drawing = drawing_of(self._drawings()[0])
        figure = distortion_figure(self._example(), drawing, self.words)
        self._show_page("explanation", self.texts.explanation, figure=figure)
        self._show_task("task")

    def _show_task(self, title: str) -> None:
        """A page for each way in which this participant's points are drawn."""
        example, texts = self._example(), self.texts
        for conditions in self._drawings():
            drawing, marks = drawing_of(conditions), len(marked_points(example, conditions))
            text = texts.marked_task if marks else texts.task
            if drawing == "glyphs":
                text = f"{self.words('glyph_note')}\n\n{text}"
            prompt = texts.prompt_for(example.target_name, marked=marks > 0)
            figure = task_figure(example, drawing, marks, prompt, self.words)
            self._show_page(title, text, figure=figure)

    def _drawings(self) -> list[Conditions]:
        """Conditions for each drawing that this participant meets, in the study file's order."""
        met = {
            drawing_of(step.conditions): step.conditions
            for step in self.run.plan
            if isinstance(step, steps.MainTrial)
        }
        return [met[drawing] for drawing in self.study.specs.get("drawing", met) if drawing in met]

    def _demonstrate(self, step: steps.Instructions) -> None:
        stimulus = self.run.store.load(step.stimulus)
        variants = distinct_variants(self.study, step.variants)
        for number, conditions in enumerate(variants, 1):
            caption = self._caption(step.block)
            if len(variants) > 1:
                caption += f" · {self.words('variant_of', number=number, count=len(variants))}"
            self.loop.show(Demonstration(self.study, stimulus, conditions, caption))

    def _example(self) -> Stimulus:
        first = next(step for step in self.run.plan if isinstance(step, steps.Instructions))
        return self.run.store.load(first.stimulus)

    def _run_trial(self, step: steps.MainTrial) -> None:
        run, loop = self.run, self.loop
        heading = self.words("trial_of", number=step.position, count=step.block_size)
        progress = ProgressLine(heading, (step.position - 1) / step.block_size)
        stimulus = run.store.load(step.scheduled.stimulus)
        caption = self._caption(step.block)
        panel = Panel(Board(self.study, stimulus, step.conditions), caption, lambda: progress)
        loop.show(Ready(panel, heading))
        result = brush(loop, panel, loop.save(run.start_trial))
        run.display = loop.display.describe()
        loop.save(lambda: run.save_trial(result))

    def _caption(self, block: int) -> str:
        if self.study.blocks == 1:
            return self.words("only_technique")
        return self.words("technique_of", number=block, count=self.study.blocks)
