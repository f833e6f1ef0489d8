"""canvolt runs its main job away from this checkout."""

import subprocess
from pathlib import Path

import pytest

from tool import CANVOLT, DATA, ROOT, subcommands

BUILD = Path(CANVOLT).parent


def sh(*words, **options):
    result = subprocess.run(list(map(str, words)), capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    sh("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder, cwd=folder)
    return next(folder.glob("canvolt_*.deb"))


def test_the_package_is_whole_and_runs(package):
    sh("dpkg-deb", "-x", package, "root")
    assert "voltage_V=15.681" in sh("root/usr/bin/canvolt", "decode", DATA / "balancer.log")
    files = {path.name for path in Path("root").rglob("*")}
    assert {f"canvolt-{name}.1.gz" for name in subcommands()} <= files
    assert {"canvolt-sech.7.gz", "_canvolt", "canvolt.fish"} <= files
    assert "canvolt-log@.service" in files and Path("root/usr/share/bash-completion/completions/canvolt").exists()
    assert [path.name for path in Path("root/usr/include").rglob("*.hpp")] == ["canvolt.hpp"]
    assert all(name in sh("dpkg-deb", "-f", package, "Depends") for name in ["libc6", "libsocketcan2", "zlib1g"])


def test_the_unit_runs_only_what_is_sure_to_be_installed(package):
    sh("dpkg-deb", "-x", package, "root")
    unit = next(Path("root").rglob("canvolt-log@.service")).read_text()
    programs = [line.split("=")[1].split()[0] for line in unit.splitlines() if line.startswith("Exec")]
    assert [Path(program).name for program in programs] == ["canvolt", "sh"]


def test_lintian_misses_only_the_copyright_file(package):
    report = subprocess.run(["lintian", package], capture_output=True, text=True).stdout
    assert [line for line in report.splitlines() if line.startswith("E:")] == ["E: canvolt: no-copyright-file"]


def test_a_program_embeds_the_installed_decoder():
    sh("cmake", "--install", BUILD, "--prefix", "prefix")
    sh("cmake", "-S", ROOT / "tests" / "embedding", "-B", "example", "-G", "Ninja",
       f"-DCMAKE_PREFIX_PATH={Path('prefix').resolve()}")
    sh("cmake", "--build", "example")
    assert sh("example/example") == "valence:1 26 V\n"
