import pytest

from links import sh


@pytest.fixture(autouse=True)
def fresh_links():
    # These tests take links down and change them, which must never happen to a real bus.
    addresses = sh("ip -brief link").splitlines()
    assert {line.split()[0] for line in addresses if "can" not in line} <= {"lo", "sit0@NONE", "tunl0@NONE"}, \
        "run these under scripts/with-vcan"
    yield
    sh("cangw -F; for bus in tunnel0 can-pack; do ip link del $bus; done; "
       "ip link add vcan1 type vcan; ip link set vcan1 up; for bus in vcan1 can0; do tc qdisc del dev $bus root; done; "
       "for bus in can0 can1; do ip link set $bus down; "
       "ip link set $bus type can listen-only off restart-ms 0; done; true")
