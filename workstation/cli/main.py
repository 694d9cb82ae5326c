"""The commands and their flags. Each command loads its machinery only when it runs."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from models.erp.catalogue import DECODERS
from models.errors import InputError
from models.language.folders import DEFAULT_LANGUAGE, LANGUAGES
from workstation import __version__
from workstation.store.database.opening import data_folder
from workstation.system.log import log_fault, start_log

_LANGUAGES = ", ".join(LANGUAGES)

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)

_Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
_Recording = Annotated[
    Path, typer.Argument(metavar="FILE", help="A recording; the manual lists the formats.")
]
_Train = Annotated[list[Path], typer.Option(metavar="FILE…", help="Recordings to calibrate on.")]
_Test = Annotated[list[Path], typer.Option(metavar="FILE…", help="Recordings to replay.")]
_Decoder = Annotated[
    str,
    typer.Option(metavar="NAME", help=f"For ERPs {', '.join(DECODERS)}; see the manual for others."),
]
_Repetitions = Annotated[int | None, typer.Option(metavar="N", help="Force a choice after N rounds.")]
_Meanings = Annotated[str, typer.Option(metavar="MAP", help="What markers mean, as in T1=left,T2=right.")]
_Pair = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="For imagery: movements (the default), relaxing (against moving), or best."
    ),
]
_Seed = Annotated[int, typer.Option(metavar="N", min=0, help="The same seed gives the same result.")]
_DataDir = Annotated[Path | None, typer.Option(metavar="DIR", help="Another data folder.")]
_Passphrase = Annotated[Path | None, typer.Option(metavar="FILE", help="Its first line is the passphrase.")]
_MANY_FILES = ("--train", "--test", "--eeg")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"BCI Workstation {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """BCI Workstation without a window. Not a certified medical device."""


@app.command()
def inspect(
    file: _Recording,
    writing: Annotated[
        bool, typer.Option("--writing", help="Show what would be learnt from a patient's own writing.")
    ] = False,
    language: Annotated[
        str, typer.Option(metavar="L", help="With --writing: the patient's language, such as de or pl.")
    ] = DEFAULT_LANGUAGE,
    author: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="With --writing: the sender who is the patient.")
    ] = None,
    as_json: _Json = False,
) -> None:
    """Describe a recording, a file of boards, a sound or a patient's own writing."""
    if writing:
        from workstation.cli.own_writing import describe_writing

        describe_writing(file, language, author or None, as_json)
        return
    from workstation.cli.inspect import describe

    describe(file, as_json)


@app.command()
def evaluate(
    train: _Train,
    test: _Test,
    decoder: _Decoder = "default",
    repetitions: _Repetitions = None,
    classes: _Meanings = "",
    adapt: Annotated[
        bool, typer.Option("--adapt", help="Learn from each test trial after deciding it.")
    ] = False,
    reference: Annotated[
        str, typer.Option(metavar="NAME", help="recorded, average or mastoids.")
    ] = "recorded",
    pair: _Pair = None,
    as_json: _Json = False,
) -> None:
    """Calibrate on some recordings and replay others through the engine."""
    from workstation.cli.evaluate import evaluate_files

    evaluate_files(train, test, decoder, repetitions, classes, adapt, reference, as_json, pair)


@app.command()
def forecast(
    train: _Train,
    test: _Test,
    phrases: Annotated[Path, typer.Option(metavar="FILE", help="Text to type, one phrase a line.")],
    language: Annotated[
        str, typer.Option(metavar="CODE", help=f"{_LANGUAGES}, or none for no prediction.")
    ] = DEFAULT_LANGUAGE,
    decoder: _Decoder = "default",
    repetitions: _Repetitions = None,
    seed: _Seed = 0,
    classes: _Meanings = "",
    pair: _Pair = None,
    as_json: _Json = False,
) -> None:
    """Forecast how fast the person in some recordings would type."""
    from workstation.cli.forecast import forecast_files

    forecast_files(train, test, phrases, language, decoder, repetitions, seed, classes, as_json, pair)


@app.command()
def idle(
    train: _Train,
    eeg: Annotated[list[Path], typer.Option(metavar="FILE…", help="EEG in which nothing is attended.")],
    paradigm: Annotated[str, typer.Option(metavar="NAME", help="How the patient chooses.")],
    hours: Annotated[float, typer.Option(metavar="H", help="How long daily use runs.")] = 8.0,
    classes: _Meanings = "",
    seed: _Seed = 0,
    pair: _Pair = None,
    as_json: _Json = False,
) -> None:
    """Count what daily use would say for a patient who attends to nothing."""
    from workstation.cli.idle import idle_files

    idle_files(train, eeg, paradigm, hours, classes, seed, as_json, pair)


@app.command()
def suggest(
    texts: Annotated[list[str], typer.Argument(metavar="TEXT…", help="What has been written so far.")],
    language: Annotated[str, typer.Option(metavar="CODE", help=f"One of {_LANGUAGES}.")] = DEFAULT_LANGUAGE,
    as_json: _Json = False,
) -> None:
    """Show the words that a new patient would be offered after each text."""
    from workstation.cli.suggest import suggest_words

    suggest_words(texts, language, as_json)


@app.command()
def simulate(
    profile: Annotated[str, typer.Option(metavar="NAME", help="Which simulated patient.")],
    paradigm: Annotated[str, typer.Option(metavar="NAME", help="How they choose.")] = "",
    text: Annotated[str, typer.Option(help="What they try to write.")] = "",
    screen: Annotated[bool, typer.Option("--screen", help="Screen them instead.")] = False,
    seed: _Seed = 0,
    language: Annotated[str, typer.Option(metavar="CODE", help=f"One of {_LANGUAGES}.")] = DEFAULT_LANGUAGE,
    data_dir: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Keep the session in this data folder.")
    ] = None,
    as_json: _Json = False,
) -> None:
    """Run a whole closed-loop session on synthetic EEG."""
    from workstation.cli.simulate import screen_patient, simulate_session

    if screen and not (paradigm or text):
        screen_patient(profile, seed, language, data_dir, as_json)
    elif paradigm and not screen:
        simulate_session(profile, paradigm, text, seed, language, data_dir, as_json)
    else:
        raise InputError("Give either --paradigm with --text, or --screen.")


@app.command()
def backup(
    file: Annotated[Path, typer.Argument(metavar="FILE")],
    data_dir: _DataDir = None,
    passphrase_file: _Passphrase = None,
) -> None:
    """Save the whole store, messages included, as one file."""
    from workstation.cli.archives import back_up

    back_up(file, data_dir, passphrase_file)


@app.command()
def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE")],
    data_dir: _DataDir = None,
    passphrase_file: _Passphrase = None,
    prefer_file: Annotated[
        bool, typer.Option("--prefer-file", help="In a conflict, take the file's value.")
    ] = False,
    bring_back: Annotated[
        bool, typer.Option("--bring-back", help="Also patients who were deleted here.")
    ] = False,
) -> None:
    """Take in a backup or a patient's file. Nothing is removed."""
    from workstation.cli.archives import take_in

    take_in(file, data_dir, passphrase_file, prefer_file, bring_back)


@app.command()
def stream(
    file: _Recording,
    name: Annotated[str, typer.Option(help="The stream's name.")] = "bciw",
    speed: Annotated[float, typer.Option(min=0.1, max=100, help="Times real time.")] = 1.0,
    lead_in: Annotated[
        float, typer.Option(min=0, help="Seconds of EEG without markers to send first.")
    ] = 20.0,
) -> None:
    """Send a recording and its markers over LSL, to try a set-up without an amplifier."""
    from devices.amplifiers.lsl_sender import send_recording
    from devices.recordings.reading import read_recording

    recording = read_recording(file)
    print(f"Waiting for a program to connect to '{name}'…", file=sys.stderr, flush=True)
    send_recording(recording, name, speed, lead_in)


@app.command("import")
def import_(
    files: Annotated[list[Path], typer.Argument(metavar="FILE…", help="Labelled recordings.")],
    patient: Annotated[str, typer.Option(metavar="NAME", help="A patient's name or id.")],
    classes: _Meanings = "",
    data_dir: _DataDir = None,
    as_json: _Json = False,
) -> None:
    """Copy recordings into a patient's record."""
    from workstation.cli.importing import import_files

    import_files(files, patient, classes, data_dir, as_json)


@app.command()
def doctor(
    data_dir: _DataDir = None,
    as_json: _Json = False,
) -> None:
    """Check this computer, and name the fix for each problem."""
    from workstation.cli.doctor import report

    raise typer.Exit(report(data_dir, as_json))


@app.command()
def support(file: Annotated[Path, typer.Argument(metavar="FILE")], data_dir: _DataDir = None) -> None:
    """Save the logs and versions as one text file, with nothing about any patient."""
    from workstation.system.support import save_support_file

    print(f"Saved as {save_support_file(data_folder(data_dir), file).name}.")


def _log_faults(arguments: Sequence[str]) -> None:
    """Starts a log of faults in the data folder that the command names, or in the usual one."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--data-dir", type=Path, nargs="?")
    start_log(data_folder(parser.parse_known_args(arguments)[0].data_dir), "bciw", only_faults=True)


def _one_flag_per_file(arguments: Sequence[str]) -> list[str]:
    """Turns `--train a b` into `--train a --train b`, which is all that the parser knows."""
    spread: list[str] = []
    flag = None
    for argument in arguments:
        if argument.startswith("-"):
            flag = next((name for name in _MANY_FILES if argument.partition("=")[0] == name), None)
        elif flag and spread[-1] != flag:
            spread.append(flag)
        spread.append(argument)
    return spread


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A terminal that lacks a letter gets a question mark, not a crash.
        sys.stdout.reconfigure(errors="replace")
    if arguments is None:
        _log_faults(arguments := sys.argv[1:])
    try:
        status = app(_one_flag_per_file(arguments), "bciw", standalone_mode=False)
    except (InputError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    except typer.TyperException as error:
        if message := error.format_message():
            print(message, file=sys.stderr)
        return 2
    except typer.Abort:
        return 130
    except Exception as error:  # typer puts its own hook in place of the log's
        log_fault("A command failed", error)
        return 1
    return int(status or 0)
