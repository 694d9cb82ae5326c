"""The shell around the patient's applications: the menu, Help, Rest and taking a statement back."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from paradigms.applications.application import ASIDE, Exit, Memory, MenuApplication, PatientContext
from paradigms.applications.questions import (
    ChoiceQuestion,
    NeedQuestion,
    OpenQuestion,
    PainQuestion,
    Question,
    Remark,
    YesNoQuestion,
    tells_a_need,
)
from paradigms.applications.registry import APPLICATIONS, application_name_of, is_allowed
from paradigms.applications.rest import Night, NightRest, Rest
from paradigms.applications.shell_pages import FreshSign, ReadingTime, SmallBoard, Voice
from paradigms.applications.speech_gate import SpeechGate
from paradigms.interfaces import OUTGOING_KINDS, Choice, Offer, Page, Phase, Reason, Utterance
from paradigms.symbols import (
    BOARD,
    DELETE,
    HELP,
    MENU,
    NIGHT,
    QUESTIONS,
    READING,
    READY,
    REST,
    RETRACT,
    SPELLER,
    VOICE,
    WAKE,
)
from paradigms.wording import Wording

_REMEMBERED_TRIALS = 20
# An unclear trial is likelier a slow writer's than a sleeper's, so this many count as one idle trial.
_UNCLEAR_PER_IDLE = 3
_MOST_FAILED_WAKES = 3


class _Menu(MenuApplication):
    def __init__(self, application_names: Sequence[str], words: Wording) -> None:
        self._application_names = application_names
        self._words = words

    def offer(self) -> Offer:
        return Offer(dict.fromkeys([*self._application_names, REST, NIGHT, HELP], 1.0))

    def accept(self, symbol: str, choice: Choice) -> None:
        """Does nothing, since all of the menu's options are the shell's own."""

    @property
    def page(self) -> Page:
        return Page(phase=Phase.CHOOSING, prompt=self._words.prompts["home"])


class Shell:
    """The `Application` of free use. It holds every registered application, and shows one at a time."""

    progress = None

    def __init__(
        self,
        context: PatientContext,
        rest_after: int,
        application_name: str = SPELLER,
        on_menu: Collection[str] | None = None,
        small_board: bool = False,
        gate: SpeechGate | None = None,
    ) -> None:
        """Opens at `application_name`. `on_menu` names the applications on the menu; None is all.

        With `small_board` that is where Rest leads at first. With an empty menu too, it is all there is.
        Without a `gate` it has the strictest one.
        """
        self._context = context
        self._rest_after = rest_after
        self._gate = gate or SpeechGate()
        self._sign = FreshSign(context.words)
        ready = [name for name, spec in APPLICATIONS.items() if spec.is_set_up(context)]
        application_names = [
            application_name_of(name) for name in ready if on_menu is None or is_allowed(name, on_menu)
        ]
        self.application_names = frozenset(application_names)
        """The applications that the patient can open from the menu."""
        self._applications = {application_name_of(name): APPLICATIONS[name].build(context) for name in ready}
        self._writes = SPELLER in application_names
        self._small_board = small_board
        self._reading = (
            ReadingTime(context, context.pause_s) if context.pause_s and application_names else None
        )
        if application_names:
            self._applications[VOICE], application_names = Voice(context), [*application_names, VOICE]
        if self._reading:
            self._applications[READING], application_names = self._reading, [*application_names, READING]
        self._applications[MENU] = _Menu(
            [BOARD, *application_names] if small_board else application_names, context.words
        )
        if small_board:
            self._applications = (self._applications if application_names else {}) | {
                BOARD: SmallBoard(context)
            }
        self._ways = frozenset({MENU, REST, NIGHT, *self._applications})
        """The shell's own options. No application is ever handed one, even if it leads nowhere."""
        self._labels = context.words.labels | {
            application_name_of(name): spec.labels[context.words.language]
            for name, spec in APPLICATIONS.items()
            if spec.labels
        }
        self._application_name = (
            application_name if application_name not in (REST, NIGHT) else BOARD if small_board else MENU
        )
        """The open application. A question and Rest each lie over it, and return to it."""
        self.night = Night(on=application_name == NIGHT)
        self._rest = self._new_rest() if application_name in (REST, NIGHT) else None
        self._question: Question | None = None
        self._called = False
        """The patient has called, and not yet said why."""
        self._asked_since_call = False
        self._said_why = False
        """The latest statement was the first after a call."""
        self._chose: list[bool] = []
        self._unclear = 0
        self._said: Utterance | None = None
        self._last_words = ""
        self._spelt = "", ""
        """The page is asked for many times a second, and the text changes seldom."""
        self._retractable: Utterance | None = None
        self._chosen = ""
        self._choices = 0
        self._refused = False
        self._failed_wakes = 0
        self._offered: Offer | None = None
        """The offer of the trial that is under way."""
        self._news = ""
        self._news_trials = 0

    def cap_was_handled(self) -> bool:
        """Holds back all statements until a fresh sign shows that the signal still means what it did.

        Returns whether it waits for one. Then start the trial afresh, so that no earlier evidence counts.
        """
        awaited = self._gate.awaits_sign
        self._gate.cap_was_handled()
        self._sign.came_out_reversed = False
        self._offered = None
        # The sign gets its full number of tries, but a lead that keeps failing must not put off Rest.
        if self._gate.awaits_sign and not awaited:
            self._chose = []
            self._unclear = 0
        return self._gate.awaits_sign

    @property
    def signal_reversed(self) -> bool:
        """Whether the patient clearly steers the wrong way since the cap was handled, and so cannot call."""
        return self._gate.awaits_sign and self._sign.came_out_reversed

    def tell_outcome(self, outgoing: Utterance, arrived: bool, trials: int) -> None:
        """Shows the patient whether a message was delivered or a switch worked, for the next `trials`."""
        sending = outgoing.kind == "sending"
        if sending and not arrived:
            self._context.memory.sent.discard((outgoing.question, outgoing.text))
        prompt = f"{'' if arrived else 'not_'}{'sent' if sending else 'switched'}"
        self.tell_news(
            self._context.words.prompts[prompt].format(name=outgoing.question or outgoing.text), trials
        )

    def tell_unheard(self) -> None:
        """Tells the patient that their last words made no sound: once by ear, or for two trials by sight."""
        self.tell_news(self._context.words.prompts["unheard"], 1 if self._context.by_ear else 2)

    def tell_news(self, news: str, trials: int) -> None:
        """Shows a line under whatever is open, for the next `trials`."""
        self._news = f"{self._news}. {news}" if self._news_trials > 0 else news
        self._news_trials = trials

    def shortcut(self, action: str) -> str | None:
        """Returns the symbol that a switch for help, wake or undo stands for just now."""
        if action == "help":
            return HELP
        if action == "wake":
            return WAKE[1] if self._resting else None
        return DELETE if action == "undo" and self.page.phase is Phase.WRITING else None

    def open(self, application_name: str) -> bool:
        """Opens an application, or returns False if there is none. At night, Rest is the night's Rest."""
        if application_name == NIGHT:
            self.night.on = True
            application_name = REST
        if application_name != REST and application_name not in self._applications:
            return False
        current = self._applications[self._application_name]
        (current.set_aside if application_name in (REST, self._application_name) else current.leave)()
        self.close_question()
        self._chose = []
        self._unclear = 0
        self.night.testing = self.night.woken = False
        if application_name == REST:
            self._rest = self._new_rest()
        else:
            self._application_name = application_name
            self._rest = None
        return True

    def end_night(self) -> None:
        """Makes it day. A patient who rests goes on resting."""
        self.night.on = False
        if self._rest:
            self._rest = self._new_rest()

    def _new_rest(self) -> Rest:
        return (NightRest if self.night.on else Rest)(self._context.words, self.night)

    @property
    def asleep(self) -> bool:
        """Whether the patient is at the night's Rest."""
        return self.night.on and self._resting is not None

    def ask(self, question: str, in_writing: bool = False, choices: Sequence[str] = ()) -> None:
        """Puts a caregiver's question, for yes or no unless it has `choices` or is `in_writing`."""
        if choices:
            self._put(lambda: ChoiceQuestion(self._context, question, choices))
        elif in_writing and self._writes:
            self._put(lambda: OpenQuestion(self._context, question))
        else:
            self._put(lambda: YesNoQuestion(self._context, question))

    def ask_need(self) -> None:
        """Asks "What do you need?", as after a call."""
        self._put(lambda: NeedQuestion(self._context, self._small_board, MENU in self._applications))

    @property
    def is_asked_about_call(self) -> bool:
        """Whether the question that is open was put after the patient's last call."""
        return self._asked_since_call and self._question is not None and self._question.takes_statements

    def ask_pain(self) -> None:
        """Asks where it hurts, or only whether it does if the patient can choose among just a few."""
        if MENU in self._applications:
            self._put(lambda: PainQuestion(self._context))
        else:
            self.ask(self._context.words.prompts["in_pain"])

    def tell(self, remark: str) -> None:
        """Shows and reads out a caregiver's words."""
        self._put(lambda: Remark(self._context, remark))

    def _put(self, question: Callable[[], Question]) -> None:
        """Closes any earlier question before the new one is made, since both may set the draft aside."""
        self._go_back()
        self._question = question()
        self._asked_since_call = True
        # The tick on an earlier Yes would look like the answer to this one.
        self._chosen = ""
        self._retractable = None
        self._gate.question_was_put()

    def close_question(self) -> None:
        if self._question:
            self._question.close()
        self._question = None
        self._offered = None

    @property
    def memory(self) -> Memory:
        return self._context.memory

    @property
    def wishes(self) -> Mapping[str, float | int | bool]:
        return self._context.memory.wishes

    @property
    def pause_s(self) -> float | None:
        return self._reading.seconds if self._reading else None

    @property
    def open_question(self) -> Utterance | None:
        return self._question.unanswered if self._question else None

    @property
    def _resting(self) -> Rest | None:
        """Rest, unless a question lies over it."""
        return None if self._question else self._rest

    @property
    def _application(self) -> MenuApplication:
        """The application that takes the choices of a patient who is not resting."""
        if self._gate.awaits_sign and (self._question is None or self._question.takes_statements):
            return self._sign
        return self._question or self._applications[self._application_name]

    @property
    def page(self) -> Page:
        application_name = QUESTIONS if self._question else REST if self._rest else self._application_name
        shown = self._resting or self._application
        text = self._context.speller.before_caret
        if text != self._spelt[0]:
            self._spelt = text, self._context.speller.spelling(text, finished=False)
        return replace(
            shown.page,
            application_name=application_name,
            text=text,
            spelt=self._spelt[1],
            after=self._context.speller.spelt_after_caret,
            said=self._said,
            last_words=self._last_words,
            chosen=self._chosen,
            refused=self._refused,
            choices=self._choices,
            news=self._news if self._news_trials > 0 and not self.asleep else "",
            night=self.night.on,
        )

    def offer(self) -> Offer:
        offer = (self._resting or self._application).offer()
        # The small board may be all there is, and then a question has no menu to offer.
        prior = {
            option: weight
            for option, weight in offer.prior.items()
            if option != MENU or MENU in self._applications
        }
        if MENU not in self._applications and MENU in offer.prior and not self._question:
            prior = {NIGHT if option == MENU else option: weight for option, weight in offer.prior.items()}
            prior[NIGHT] = ASIDE
        offer = replace(
            offer,
            prior=prior,
            labels={**self._labels, **offer.labels},
            pause_s=offer.pause_s or self.pause_s,
            never_avoided=frozenset(prior.keys() & {READY, HELP} if self._gate.awaits_sign else ()),
        )
        self._offered = self._gate.open_trial(offer.with_harmless(self._ways))
        return self._offered

    def accept(self, choice: Choice) -> Utterance | None:
        # News waits for the morning.
        if not self.asleep:
            self._news_trials -= 1
        self._refused = False
        if choice.reason is Reason.REVERSED:
            self._sign.came_out_reversed = True
        if rest := self._resting:
            utterance = self._accept_resting(rest.completed_by(choice))
            # With a reversed signal, whoever means one way to wake gets the other, time after time.
            self._failed_wakes = self._failed_wakes + 1 if self._rest and choice.symbol in WAKE else 0
            self._sign.came_out_reversed |= self._failed_wakes >= _MOST_FAILED_WAKES
        else:
            utterance = self._accept_awake(choice)
        self._offered = None
        self._chosen = "" if self._refused else choice.symbol or ""
        self._choices += bool(self._chosen)
        if utterance:
            self._said = utterance = replace(utterance, number=self._said.number + 1 if self._said else 1)
            if utterance.kind not in ("help", *OUTGOING_KINDS):
                self._last_words = utterance.aloud
            if utterance.is_statement:
                self._retractable = utterance
                self._context.memory.last_said = utterance.text
                self._follow_statement(utterance)
            elif utterance.kind in OUTGOING_KINDS:
                # Mistake would now be meant for what was sent, and must not take back what was said before.
                self._retractable = None
        return utterance

    def _follow_statement(self, said: Utterance) -> None:
        """Learns why the patient called, and leads on from "I am in pain" to where and how badly."""
        if self._called and tells_a_need(said.kind, said.text):
            self._context.memory.needs[said.text] += 1
        self._said_why = self._called
        self._called = False
        if self._question and self._question.reports_pain and MENU in self._applications:
            self._question = PainQuestion(self._context, after=self._question)

    def _accept_awake(self, choice: Choice) -> Utterance | None:
        """Acts on a choice as far as the gate allows. A refused choice counts as none."""
        application = self._application
        chose_before = self._chose
        if self._offered is None:
            self.offer()
        if choice.symbol and self._gate.admits(choice):
            self._count_toward_rest(choice)
            utterance = self._accept_symbol(application, choice.symbol, choice)
            if utterance is None or self._gate.lets_out(utterance, choice):
                return utterance
        self._refused = choice.symbol is not None
        self._chose = chose_before
        self._count_toward_rest(choice.refused() if self._refused else choice)
        return self._accept_nothing(application)

    def _count_toward_rest(self, choice: Choice) -> None:
        if choice.reason is Reason.UNCLEAR:
            self._unclear += 1
            if self._unclear % _UNCLEAR_PER_IDLE:
                return
        elif choice.symbol:
            self._unclear = 0
        self._chose = [*self._chose[1 - _REMEMBERED_TRIALS :], choice.symbol is not None]

    def _accept_resting(self, confirmed: str | None) -> Utterance | None:
        if confirmed == HELP and self.night.testing:
            self.night.testing = False
            self.night.test_called = True
        elif confirmed == HELP:
            return self._call()
        elif confirmed:
            self.open(self._application_name)
            self.night.woken = True
        return None

    def _accept_symbol(self, application: MenuApplication, symbol: str, choice: Choice) -> Utterance | None:
        # A wake that nothing follows was made in sleep, and a call is no sign that the night is over.
        if self.night.woken and symbol != HELP:
            self.end_night()
        if symbol in self._ways:
            return self._leave_for(symbol)
        if symbol == READY:
            self._gate.take_sign()
            return None
        if symbol == HELP:
            application.set_aside()
            return self._call()
        if symbol == RETRACT:
            # The answer that led on to the pain boards is taken back, so its question stands again.
            if (question := self._question) and application is question and question.after:
                self._question = application = question.after
            application.on_retraction()
            return self._retract()
        outcome = application.accept(symbol, choice)
        if isinstance(outcome, Exit):
            self._exit(outcome)
            return None
        return outcome

    def _accept_nothing(self, application: MenuApplication) -> Utterance | None:
        if way_out := application.accept_nothing():
            self._exit(way_out)
        elif application.is_idle(self._chose, self._rest_after):
            return self._leave_for(REST)
        return None

    def _leave_for(self, application_name: str) -> Utterance | None:
        """Opens the application, and returns a question that is thereby left without an answer."""
        unanswered = self.open_question
        return unanswered if self.open(application_name) else None

    def _exit(self, way_out: Exit) -> None:
        if way_out is Exit.TO_MENU:
            self.open(MENU if MENU in self._applications else BOARD)
        elif way_out is Exit.AWAKE:
            self.open(self._application_name)
        else:
            self._go_back()

    def _go_back(self) -> None:
        self.open(REST if self._rest else self._application_name)

    def _retract(self) -> Utterance | None:
        """Takes back the latest statement, once only.

        It is named, so that nobody doubts which one is meant.
        """
        wrong = self._retractable
        self._retractable = None
        if wrong:
            self._context.memory.last_said = ""
        if wrong and self._said_why:
            self._called = True
            self._context.memory.needs -= Counter(
                [wrong.text] if tells_a_need(wrong.kind, wrong.text) else []
            )
        return wrong and Utterance("retraction", f"{self._context.words.prompts['retraction']}: {wrong.text}")

    def _call(self) -> Utterance:
        self._called = True
        self._asked_since_call = False
        self.night.calls += 1
        return Utterance("help", self._context.words.labels[HELP])
