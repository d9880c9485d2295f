"""Puts the tool, with a .NET runtime of its own, into the wheel, and gives the wheel the tool's version."""

import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

PROJECT = Path(__file__).resolve().parent.parent / "SisrPhase.Cli"


def dotnet(verb: str, *arguments: str) -> str:
    if not PROJECT.is_dir():
        raise RuntimeError("The sisr package is built from a whole checkout: pip install ./src/python")
    if shutil.which("dotnet") is None:
        raise RuntimeError("Building the sisr package needs the .NET 10 SDK. The wheel that it makes does not.")

    # A build server would outlive the build, and keep pip waiting.
    command = ["dotnet", verb, str(PROJECT), "--disable-build-servers", *arguments]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(f"dotnet {verb} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def project_property(name: str) -> str:
    # On its first run, the SDK prints a welcome before the value.
    return dotnet("msbuild", "-target:CountCommits", f"-getProperty:{name}").split()[-1]


class Version(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        metadata["version"] = project_property("Version")


class Tool(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            raise RuntimeError("The sisr package holds a compiled tool, so install it without -e.")

        self.scratch = tempfile.TemporaryDirectory()
        folder = Path(self.scratch.name, "tool")
        dotnet(
            "publish",
            *("--runtime", project_property("NETCoreSdkPortableRuntimeIdentifier")),
            *("--artifacts-path", str(Path(self.scratch.name, "artifacts"))),
            *("--output", str(folder)),
            "--self-contained",
            "-p:PublishReadyToRun=true",
            "-p:RunAnalyzers=false",
        )
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["force_include"][str(folder)] = "sisr/tool"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
