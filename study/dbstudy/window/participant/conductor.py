"""Taking a participant through the steps of their run."""

from contextlib import suppress
from functools import partial

from dbstudy.brushing.warmup import warm_up
from dbstudy.design.lessons import Lesson, drawing_of, lesson_for, lessons_of, one_of_each_data_set
from dbstudy.design.stimulus_plan import stimuli_of_slot
from dbstudy.design.variables.variable import Conditions
from dbstudy.experiment import steps
from dbstudy.experiment.records.journal import SaveError
from dbstudy.experiment.run import Run
from dbstudy.experiment.trial import marked_points
from dbstudy.stimuli.storage.stimulus import Stimulus
from dbstudy.window.board import Board, BoardRegions
from dbstudy.window.display import monitor_size, open_display, require_display
from dbstudy.window.drawings import shows_glyphs
from dbstudy.window.participant.form import Form
from dbstudy.window.participant.illustrations import distortion_figure, task_figure
from dbstudy.window.participant.instructions import Demonstration
from dbstudy.window.participant.pages import Figure, LastPage, Page, rest_clock
from dbstudy.window.participant.panel import Panel, ProgressLine
from dbstudy.window.participant.screen_loop import ScreenLoop, Stopped
from dbstudy.window.participant.texts import check_texts
from dbstudy.window.participant.training import train
from dbstudy.window.participant.trial_screens import Ready, run_brushing


def get_ready(run: Run, monitor: int = 1) -> None:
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
        self._trainings = {s.block: s for s in run.plan if isinstance(s, steps.Training)}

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
                self._train(step)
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
        example = self._examples()[0]
        figure = distortion_figure(example, drawing_of(self._drawings()[0]), self.words)
        self._show_page("explanation", self.texts.explanation, figure=figure)
        self._show_task("task")

    def _show_task(self, title: str) -> None:
        """A page for each way in which this participant's points look."""
        examples, texts = self._examples(), self.texts
        for conditions in self._drawings():
            drawing, marks = drawing_of(conditions), len(marked_points(examples[0], conditions))
            for example in examples[:1] if marks else examples:  # dots look alike in any data
                text = texts.marked_task if marks else texts.task
                if shows_glyphs(drawing, example.images):
                    text = f"{texts.glyph_note.strip()}\n\n{text}"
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

    def _examples(self) -> list[Stimulus]:
        names = one_of_each_data_set(self.study, self._trainings[1].stimuli)
        return [self.run.store.load(name) for name in names]

    def _demonstrate(self, step: steps.Instructions) -> None:
        stimulus = self.run.store.load(step.stimulus)
        for conditions in self._lessons(step.block).values():
            caption = self._caption(step.block, conditions)
            self.loop.show(Demonstration(self.study, stimulus, conditions, caption))

    def _train(self, step: steps.Training) -> None:
        text = self.texts.training.strip()
        if (count := len(self._lessons(step.block))) > 1:
            text += f"\n\n{self.words('variants_note', count=count)}"
        self._show_page("practice", text, ("start",))
        train(self.loop, self.run, step, partial(self._caption, step.block))

    def _run_trial(self, step: steps.MainTrial) -> None:
        run, loop = self.run, self.loop
        heading = self.words("trial_of", number=step.position, count=step.block_size)
        progress = ProgressLine(heading, (step.position - 1) / step.block_size)
        board = Board(self.study, run.store.load(step.scheduled.stimulus), step.conditions)
        panel = Panel(board, self._caption(step.block, step.conditions), lambda: progress)
        # Finding out how the technique works this time should not count toward the time.
        changes = len({lesson.instructions for lesson in self._lessons(step.block)}) > 1
        loop.show(Ready(panel, heading, board.lesson.instructions if changes else ""))
        result = run_brushing(loop, panel, loop.save(run.start_trial))
        run.display = loop.display.describe()
        loop.save(lambda: run.save_trial(result))

    def _lessons(self, block: int) -> dict[Lesson, Conditions]:
        return lessons_of(self.study, self._trainings[block].variants)

    def _caption(self, block: int, conditions: Conditions) -> str:
        key = "only_technique" if self.study.blocks == 1 else "technique_of"
        caption = self.words(key, number=block, count=self.study.blocks)
        if len(lessons := list(self._lessons(block))) > 1:
            number = lessons.index(lesson_for(self.study, conditions)) + 1
            caption += f" · {self.words('variant_of', number=number, count=len(lessons))}"
        return caption
