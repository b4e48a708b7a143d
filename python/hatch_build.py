"""Puts the command into a wheel, and its Go source into a source distribution."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.config import BuilderConfig
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The binary is static, so one wheel serves every C library and every Python.
PLATFORMS = {
    ("linux", "amd64"): "manylinux2014_x86_64.musllinux_1_1_x86_64",
    ("linux", "arm64"): "manylinux2014_aarch64.musllinux_1_1_aarch64",
    ("darwin", "amd64"): "macosx_12_0_x86_64",
    ("darwin", "arm64"): "macosx_12_0_arm64",
    ("windows", "amd64"): "win_amd64",
    ("windows", "arm64"): "win_arm64",
}

COMMAND = "./cmd/bramble"

# A template for "go list": a line for each file that the command is built from, on any platform.
SOURCES = (
    "{{if and .Module .Module.Main}}"
    + "".join(
        "{{range ." + kind + "}}{{$.Dir}}/{{.}}\n{{end}}"
        for kind in ("GoFiles", "SFiles", "HFiles", "EmbedFiles", "IgnoredGoFiles", "IgnoredOtherFiles")
    )
    + "{{end}}"
)


class GoBuild(BuildHookInterface[BuilderConfig]):
    scratch: Path | None = None

    @property
    def module(self) -> Path:
        """The Go module: in a source distribution the folder go, and in the repository its root."""
        root = Path(self.root).resolve()
        return root / "go" if (root / "go").is_dir() else root.parent

    def go(self, *arguments: str) -> str:
        if not shutil.which("go"):
            raise RuntimeError("building bramble-sdp needs the Go toolchain, and there is no go on the PATH")
        environment = os.environ | {"CGO_ENABLED": "0"}
        done = subprocess.run(["go", *arguments], cwd=self.module, env=environment, stdout=subprocess.PIPE, check=True)
        return done.stdout.decode()

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if self.target_name == "sdist":
            listed = self.go("list", "-deps", "-f", SOURCES, COMMAND).splitlines()
            for file in ["go.mod", "go.sum", *filter(None, listed)]:
                path = (self.module / file).resolve()
                build_data["force_include"][str(path)] = f"go/{path.relative_to(self.module).as_posix()}"
            return
        system, processor = self.go("env", "GOOS", "GOARCH").split()
        platform = PLATFORMS.get((system, processor))
        if platform is None:
            build_data["infer_tag"] = True
        else:
            build_data["tag"] = f"py3-none-{platform}"
        self.scratch = Path(tempfile.mkdtemp())
        binary = self.scratch / ("bramble.exe" if system == "windows" else "bramble")
        self.go("build", "-trimpath", "-ldflags=-s -w", "-o", str(binary), COMMAND)
        build_data["pure_python"] = False
        build_data["shared_scripts"] = {str(binary): binary.name}

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self.scratch:
            shutil.rmtree(self.scratch)
