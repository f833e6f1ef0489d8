"""The code keeps to the list of folders in CONTRIBUTING.md."""

import re

from tool import ROOT

LIBRARY = ROOT / "lib" / "canvolt"
LISTING = (ROOT / "CONTRIBUTING.md").read_text().partition("    lib/canvolt/")[2].partition("\n\n")[0]
LAYERS = re.findall(r"^ {6}(\w+)/", LISTING, re.M)


def includes():
    """(the including file, the included one), as parts of a path within the library."""
    for path in LIBRARY.glob("*/**/*.[ch]pp"):
        for included in re.findall(r'^#include "(.+)"', path.read_text(), re.M):
            yield path.relative_to(LIBRARY).parts, tuple(included.split("/"))


def test_every_folder_is_listed():
    assert sorted(re.findall(r"(\w+)/(?= |$)", LISTING, re.M)) == sorted(
        path.name for path in LIBRARY.rglob("*") if path.is_dir())


def test_no_include_points_up():
    assert [(file, included) for file, included in includes() if (file[0], included[-1]) != ("api", "canvolt.hpp")
            if included[0] != "canvolt" or included[1] not in LAYERS[LAYERS.index(file[0]):]] == []


def test_only_the_registry_includes_a_vendor_from_outside():
    assert [(file, included) for file, included in includes()
            if included[1] == "family" and len(included) > 3
            and file[:2] not in (included[1:3], ("family", "registry.cpp"))] == []
