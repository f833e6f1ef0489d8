"""canvolt runs its main job away from this checkout."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from tool import CANVOLT, DATA, ROOT, subcommands

BUILD = Path(CANVOLT).parent
STATION = ROOT / "man" / "examples" / "library"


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


def test_the_guide_and_its_files_are_where_it_says(package):
    sh("dpkg-deb", "-x", package, "root")
    assert "/usr/share/doc/canvolt/examples" in Path("root/usr/share/doc/canvolt/guide.md").read_text()
    for folder in ("guide", "station"):
        sh("diff", "-r", ROOT / "man" / "examples" / folder, f"root/usr/share/doc/canvolt/examples/{folder}")


def test_the_unit_runs_only_what_is_sure_to_be_installed(package):
    sh("dpkg-deb", "-x", package, "root")
    unit = next(Path("root").rglob("canvolt-log@.service")).read_text()
    programs = [line.split("=")[1].split()[0] for line in unit.splitlines() if line.startswith("Exec")]
    assert [Path(program).name for program in programs] == ["canvolt", "sh"]


def test_lintian_misses_only_the_copyright_file(package):
    report = subprocess.run(["lintian", package], capture_output=True, text=True).stdout
    assert [line for line in report.splitlines() if line.startswith("E:")] == ["E: canvolt: no-copyright-file"]


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    sh("cmake", "--install", BUILD, "--prefix", folder)
    return folder


def build_with_cmake(source, prefix, *options):
    sh("cmake", "-S", source, "-B", "example", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}", *options)
    sh("cmake", "--build", "example")


def test_a_program_for_version_0_1_builds_without_other_libraries(prefix):
    build_with_cmake(ROOT / "tests" / "embedding", prefix, "-DCMAKE_DISABLE_FIND_PACKAGE_ZLIB=ON",
                     "-DCANVOLT_SOCKETCAN_LIBRARY=")
    assert sh("example/example") == "valence:1 26 V\n"


def try_station(program):
    """A fresh Ioxus module is at 1.1."""
    Path("good").write_text("canvolt-bench 1\nioxus:1.1 serial=17 voltage=90\n")
    good = subprocess.run([program, "sim:good", "1.7"], capture_output=True, text=True)
    assert (good.returncode, good.stderr) == (0, "")
    assert re.fullmatch(r"ioxus:1.7 serial 17: (89\.9|90)[.\d]* V\nPASS\n", good.stdout)
    assert "ioxus:1.7" in sh(CANVOLT, "scan", "sim:good")

    Path("flat").write_text("canvolt-bench 1\nioxus:1.1 serial=18 voltage=20\n")
    flat = subprocess.run([program, "sim:flat", "1.7"], capture_output=True, text=True)
    assert flat.returncode == 1 and "voltage_V" in flat.stdout and flat.stdout.endswith("FAIL\n")

    Path("empty").write_text("canvolt-bench 1\n")
    assert subprocess.run([program, "sim:empty", "1.7"], capture_output=True).returncode == 3


def test_the_station_builds_with_cmake(prefix):
    build_with_cmake(STATION, prefix)
    try_station("example/station")


def test_the_station_builds_with_pkg_config(prefix):
    environment = {**os.environ, "PKG_CONFIG_PATH": str(next(prefix.rglob("canvolt.pc")).parent)}
    assert f"canvolt {sh('pkg-config', '--modversion', 'canvolt', env=environment)}" == sh(CANVOLT, "--version")
    flags = sh("pkg-config", "--cflags", "--libs", "canvolt", env=environment).split()
    sh("c++", "-std=c++17", "-Wall", "-Wextra", "-Wpedantic", "-Werror", STATION / "station.cpp", "-o", "station",
       *flags)
    try_station("./station")
