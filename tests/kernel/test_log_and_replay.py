import signal
from pathlib import Path

from links import candump, frames_in, listening, require_controllers, sh, simulator
from tool import next_line, records, run, start, wait_for

BURST = "".join(f"({1700000000 + n / 10000:.6f}) old0 123#{n:08X}\n" for n in range(1500))


def test_log_sees_what_candump_sees_and_canplayer_plays_it():
    with candump("vcan0", "theirs.log"), listening("vcan0", lambda: start("log vcan0 -o ours.log -c 402")) as log:
        sh("cangen vcan0 -m -g 1 -n 400; cansend vcan0 123#R3; cansend vcan0 20000040#0000000000000000")
        assert log.wait(60) == 0
        wait_for(lambda: len(frames_in("theirs.log")) == 402)
    assert Path("ours.log").read_text() == Path("theirs.log").read_text()

    Path("ours.log").write_text("# lost 3 frames of vcan0 in the kernel\n" + Path("ours.log").read_text())
    with candump("vcan1", "played.log"):
        sh("canplayer -I ours.log vcan1=vcan0")
        wait_for(lambda: frames_in("played.log") == frames_in("theirs.log"))


def test_log_outlasts_an_unplugged_interface_beside_another():
    with listening("vcan1", lambda: start("log vcan0 vcan1 -o both.log")) as log:
        sh("cansend vcan1 001#; ip link del vcan1; cansend vcan0 002#")
        sh("ip link add vcan1 type vcan; ip link set vcan1 up")
        while "is back" not in next_line(log.stderr):
            pass
        sh("cansend vcan1 003#")
        log.send_signal(signal.SIGINT)
        assert log.wait(30) == 1
    assert frames_in("both.log") == ["001#", "002#", "003#"]
    assert "while it was unplugged" in run("decode --strict both.log", status=1).stderr


def test_a_stalled_reader_costs_no_frame():
    with listening("vcan0", lambda: start("log vcan0 -c 10000")) as log:
        sh("cangen vcan0 -g 0.2 -n 10000 -I 123 -L 4 -D i")  # six times what the unread pipe holds
        heard = [line.split()[2] for line in log.stdout.read().decode().splitlines()]
        assert log.wait(30) == 0
    assert heard == [f"123#{n.to_bytes(4, 'little').hex().upper()}" for n in range(10000)]


def test_frames_that_the_kernel_drops_are_counted():
    with listening("any", lambda: start("log any -o all.log")) as log:
        log.send_signal(signal.SIGSTOP)
        sh("cangen vcan0 -g 0 -n 60000 -i")
        log.send_signal(signal.SIGINT)
        log.send_signal(signal.SIGCONT)
        assert log.wait(120) == 1
    lost = sum(int(line.split()[2]) for line in Path("all.log").read_text().splitlines() if line.startswith("# lost"))
    assert lost > 0 and lost + len(frames_in("all.log")) == 60000


def test_polling_on_a_real_socket():
    with simulator("vcan0", "sech:2.10"):
        run("log vcan0 --poll 0.5 --count 500 -o polled.log")
    assert "cell_48_V" in records("read polled.log")[0]


def test_replay_waits_out_a_full_queue():
    Path("burst.log").write_text(BURST)
    sh("tc qdisc add dev vcan1 root tbf rate 30kbit burst 100 limit 160")
    with candump("vcan1", "heard.log"):
        run("replay vcan1 burst.log")
        wait_for(lambda: frames_in("heard.log") == frames_in("burst.log"))


def test_replay_maps_loops_and_cuts():
    Path("two.log").write_text("(1.0) a 001#\n(1.1) b 002#\n(1.2) c 003#\n(9.0) b 004#\n(99.0) b 005#\n")
    with candump("vcan1", "heard.log"):
        run("replay vcan0=a vcan1=b two.log --loop 2 --to 10s --skip-gaps 1 --speed 2")
        wait_for(lambda: frames_in("heard.log") == ["002#", "004#"] * 2)


def test_on_a_real_interface_commands_are_held_back():
    require_controllers()
    sh("for bus in can0 can1; do ip link set $bus up type can bitrate 250000; done")
    commands = ["440#00020000", "01C#0141320000000000", "496#E100000000FFFF", "618#8000A00FA00064"]
    Path("session.log").write_text("\n".join([*commands, "012#FF03000000000000", "20000040#0000000000000000", ""]))
    with candump("can1", "heard.log"):
        assert run("replay can0 session.log").stderr.count("held back") == 4
        run("replay can0 session.log --allow-commands")
        wait_for(lambda: frames_in("heard.log") == ["012#FF03000000000000", *commands, "012#FF03000000000000"])
    assert "held back" not in run("replay vcan0 session.log").stderr
