"""The whole program in a process of its own, on one monitor of a real X server."""

import ctypes
import os
import shutil
import signal
import subprocess
import threading
import time
from contextlib import closing, suppress

import pytest

from screens.display.tiling import PANEL_WIDTH
from tests.cut_off import rings
from tests.other_room import Mosquitto
from tests.slow.home import LIMIT_S, home, server
from tests.sound_server import wait_for
from workstation.safety.watch_files import is_at_stake
from workstation.store.computer.remote_alarm import RemoteAlarm, save_remote_alarm
from workstation.store.database.opening import DATABASE, SAFETY_COPY
from workstation.store.store import Store

CUT_OFF = "The patient cannot call for help: Ada, "


@pytest.fixture
def program(ear, folder, tmp_path):
    with home(folder, tmp_path, ear) as started:
        yield started


@pytest.mark.parametrize(
    "how", [signal.SIGKILL, signal.SIGTERM, signal.SIGHUP, signal.SIGINT], ids=lambda how: how.name
)
def test_a_program_that_is_ended_from_its_terminal_rings_until_it_is_back_at_rest(ear, program, how):
    os.killpg(first := program.find("window").pid, how)
    wait_for(lambda: rings(ear))
    program.settles(after=first)


def test_a_window_and_a_guardian_that_are_killed_together_ring_and_come_back(ear, program):
    both = [program.find(role) for role in ("window", "guardian")]
    for each in both:
        each.kill()
    wait_for(lambda: rings(ear))
    program.settles(after=both[0].pid)


def test_after_a_power_cut_the_next_start_rings_until_the_patient_can_call(ear, program):
    first = program.find("window").pid
    program.kill_all()
    wait_for(lambda: not rings(ear))
    program.start()
    wait_for(lambda: rings(ear))
    program.settles(after=first)
    program.do("call")
    program.see("CALL FOR HELP: Ada, ", patience_s=150)


def test_a_program_that_cannot_open_again_still_rings_and_can_be_finished(ear, program, folder):
    program.kill_all()
    for name in (DATABASE, f"{DATABASE}-wal", SAFETY_COPY):
        (folder / name).write_bytes(b"damaged" * 1000)
    program.start()
    wait_for(lambda: rings(ear))
    program.see("Go to the patient: they cannot call for help.")
    program.do("Finish, and end the alarm")
    wait_for(lambda: not program.processes())
    assert not is_at_stake(folder)


def test_when_the_x_server_dies_a_call_rings_on_here_and_in_the_other_room(ear, folder, tmp_path):
    with Mosquitto(tmp_path).running() as mosquitto:
        save_remote_alarm(folder, RemoteAlarm(broker=mosquitto.broker))
        with home(folder, tmp_path, ear) as program:
            program.do("ring for a call")
            wait_for(lambda: mosquitto.states[-1] == "call")
            window = program.find("window")
            program.x_server.kill()
            wait_for(lambda: window not in program.processes())
            time.sleep(LIMIT_S)
            assert (rings(ear), mosquitto.states[-1]) == (True, "call")


def test_a_call_leaves_the_board_in_front_and_outlasts_a_window_that_is_killed(ear, program):
    program.do("call")
    program.see("CALL FOR HELP: Ada, ", patience_s=150)
    time.sleep(2)
    assert "Waiting" not in program.seen()["text"]
    (first := program.find("window")).kill()
    time.sleep(4)
    assert rings(ear)
    wait_for(lambda: program.seen()["pid"] != first.pid and program.seen()["can_call"])
    assert (rings(ear), "CALL FOR HELP" in program.seen()["text"]) == (True, True)
    program.do("Acknowledge")
    wait_for(lambda: ear.loudest(2) < 0.001)


def press_on_display(program, key):
    if not shutil.which("xdotool"):
        pytest.skip("needs xdotool")
    focus = ["xdotool", "search", "--name", "Patient display", "windowfocus", "--sync"]
    subprocess.run(
        [*focus, "key", "--window", "0", key], env=os.environ | {"DISPLAY": program.display}, check=True
    )


def test_f12_answers_a_call_while_the_patient_display_has_the_keyboard(ear, program):
    program.do("ring for a call")
    program.see("CALL FOR HELP: Ada, ")
    press_on_display(program, "F12")
    wait_for(lambda: "CALL FOR HELP" not in program.seen()["text"])
    wait_for(lambda: not rings(ear))


def test_escape_hides_the_display_without_ending_the_conversation(ear, program):
    press_on_display(program, "Escape")
    program.see("cannot see their display")
    wait_for(lambda: rings(ear))
    program.do("Acknowledge")
    wait_for(lambda: program.seen()["can_call"] and "Waiting" not in program.seen()["text"])


def test_a_window_that_hangs_rings_and_is_replaced(ear, program):
    (first := program.find("window")).suspend()
    wait_for(lambda: rings(ear))
    program.settles(after=first.pid)


def test_a_computer_that_has_slept_rings_as_it_wakes(ear, program):
    for each in (everything := program.processes()):
        each.suspend()
    time.sleep(LIMIT_S + 1)
    for each in everything:
        each.resume()
    wait_for(lambda: rings(ear))
    program.see(CUT_OFF)


def test_on_one_screen_the_panel_and_its_dialog_never_cover_the_display(ear, program):
    for order in ("click on the window", "drag the window over the display", "Finish"):
        program.do(order)
    program.see("Tell the patient that you are ending it")
    time.sleep(LIMIT_S + 1)
    seen = program.seen()
    assert (seen["can_call"], seen["rings"], "Waiting" in seen["text"]) == (True, False, False)
    assert seen["windows_from"] == 1280 - PANEL_WIDTH


@pytest.fixture
def full_screen(folder):
    with Store(folder) as store:
        (patient,) = store.patients()
        store.save_settings(patient.id, store.settings(patient.id).changed(full_screen=True))


def test_a_window_over_the_board_pauses_and_rings_and_the_answer_uncovers_it(ear, full_screen, program):
    program.do("click on the window")
    program.see("cannot see their display behind this window")
    wait_for(lambda: rings(ear))
    program.see(CUT_OFF)
    program.do("Acknowledge")
    wait_for(lambda: "Waiting" not in program.seen()["text"])


def test_the_screen_saver_pauses_and_rings(ear, program):
    xlib = ctypes.CDLL("libX11.so.6")
    xlib.XOpenDisplay.restype = ctypes.c_void_p
    display = ctypes.c_void_p(xlib.XOpenDisplay(program.display.encode()))
    xlib.XActivateScreenSaver(display)
    xlib.XCloseDisplay(display)
    wait_for(lambda: rings(ear))
    program.see("The screen saver or the lock screen hides the patient display.")


@pytest.fixture
def desktop(monkeypatch, tmp_path):
    """A real session bus, with a stand-in for a desktop's screen saver. Set `locked`; read `inhibited`."""
    jeepney = pytest.importorskip("jeepney")
    from jeepney.io.blocking import open_dbus_connection

    state, over = {"locked": False, "inhibited": False}, threading.Event()

    def answer(bus):
        while not over.is_set():
            with suppress(TimeoutError):
                call = bus.receive(timeout=0.1)
                if call.header.message_type is jeepney.MessageType.method_call:
                    name = call.header.fields[jeepney.HeaderFields.member]
                    state["inhibited"] = {"Inhibit": True, "UnInhibit": False}.get(name, state["inhibited"])
                    reply = {"GetActive": ("b", (state["locked"],)), "Inhibit": ("u", (1,))}.get(name, ())
                    bus.send(jeepney.new_method_return(call, *reply))

    # With no folder of services, so that it cannot start any of this computer's own.
    (configuration := tmp_path / "bus.conf").write_text(
        f"<busconfig><listen>unix:dir={tmp_path.parent}</listen><policy context='default'><allow own='*'/>"
        "<allow send_destination='*'/><allow receive_sender='*'/></policy></busconfig>"
    )
    with server("dbus-daemon", f"--config-file={configuration}", "--print-address") as (_process, address):
        monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", address)
        with closing(open_dbus_connection()) as bus:
            bus.send_and_get_reply(jeepney.message_bus.RequestName("org.freedesktop.ScreenSaver"))
            (thread := threading.Thread(target=answer, args=(bus,))).start()
            yield state
            over.set()
            thread.join()


def test_the_desktop_is_kept_awake_and_a_lock_by_hand_rings(ear, desktop, program):
    assert desktop["inhibited"]
    assert "cannot be kept awake" not in program.seen()["text"]
    desktop["locked"] = True
    wait_for(lambda: rings(ear))
    program.see("The screen saver or the lock screen hides the patient display.")
    program.do("Finish")
    program.do("Finish now")
    wait_for(lambda: not desktop["inhibited"])
