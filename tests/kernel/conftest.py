import pytest

from links import sh


@pytest.fixture(autouse=True)
def fresh_links():
    # These tests take links down and change them, which must never happen to a real bus.
    addresses = sh("ip -brief link").splitlines()
    assert {line.split()[0] for line in addresses if "can" not in line} <= {"lo", "sit0@NONE", "tunl0@NONE"}, \
        "run these under scripts/with-vcan"
    yield
    sh("ip link add vcan1 type vcan; ip link set vcan1 up; tc qdisc del dev vcan1 root; "
       "for bus in can0 can1; do ip link set $bus down; done; true")
