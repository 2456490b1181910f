"""A user's Python file of claims. This is the only kind of file that psverify executes."""

import ast
import hashlib
import sys
import tokenize
import traceback
from collections.abc import Iterator
from contextlib import redirect_stdout, suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import ModuleType

from psverify_proofs.engines.world import describe_mistake
from psverify_proofs.errors import InputError, Misuse
from psverify_proofs.language import Case, Claim, Value

_folders: set[str] = set()


def _claims_in(module: ModuleType) -> Iterator[Claim]:
    for value in list(vars(module).values()):
        for one in value if isinstance(value, list | tuple) else [value]:
            if isinstance(one, Claim):
                yield one


def _mistake(path: str, error: BaseException) -> InputError:
    if isinstance(error, SyntaxError) and error.filename == path:
        return InputError(f"{path}, line {error.lineno}: SyntaxError: {error.msg}")
    frames = traceback.walk_tb(error.__traceback__)
    lines = [line for frame, line in frames if frame.f_code.co_filename == path]
    cause = describe_mistake(error)
    if isinstance(error, TypeError) and str(error).startswith("claim()"):
        cause += "; write @claim(agents=..., houses=...)"
    return InputError(f"{path}, line {lines[-1]}: {cause}" if lines else f"{path}: {cause}")


def _imported_names(source: str | bytes) -> Iterator[str]:
    with suppress(SyntaxError, ValueError):  # running the file reports these
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Import):
                yield from (alias.name.split(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                yield node.module.split(".")[0]


def _neighbours(folder: str, source: str) -> dict[str, list[Path]]:
    """The files of each module in the folder that the source imports, directly or not."""
    found: dict[str, list[Path]] = {}
    names = list(_imported_names(source))
    while names:
        if (name := names.pop()) not in found and not name.startswith("psverify"):
            files = [Path(folder, f"{name}.py"), *Path(folder, name).rglob("*.py")]
            found[name] = [path for path in files if path.is_file()]
            names += (other for path in found[name] for other in _imported_names(path.read_bytes()))
    return {name: files for name, files in found.items() if files}


def _make_neighbours_importable(path: str, folder: str, source: str) -> None:
    """Python has one module of each name, so another claims file's neighbour would be taken."""
    for name in _neighbours(folder, source):
        for other in _folders - {folder}:
            if Path(other, f"{name}.py").is_file() or Path(other, name).is_dir():
                raise InputError(f"{path}: {other} has a module {name} too; check the files apart")
    _folders.add(folder)
    if folder not in sys.path:
        sys.path.append(folder)


@cache
def _executed(path: str, folder: str, source: str) -> dict[str, Claim]:
    module = ModuleType(f"psverify_claims_{hashlib.sha256(source.encode()).hexdigest()[:16]}")
    module.__file__ = str(Path(folder, Path(path).name))
    sys.modules[module.__name__] = module
    _make_neighbours_importable(path, folder, source)
    try:
        with redirect_stdout(sys.stderr):
            exec(compile(source, path, "exec"), vars(module))
    except (Exception, Misuse, SystemExit) as error:
        raise _mistake(path, error) from None
    claims: dict[str, Claim] = {}
    for claim in _claims_in(module):
        if claims.setdefault(claim.name, claim) is not claim:
            raise InputError(f"{path}: two claims are named {claim.name}; give one a name=...")
    if not claims:
        raise InputError(f"{path}: no claim here; put @claim(agents=..., houses=...) on a function")
    return claims


class FileBody:
    """A claim's function that travels to a worker as the text of its file."""

    def __init__(self, path: str, folder: str, source: str, name: str) -> None:
        self._origin = path, folder, source, name
        self._function = _executed(path, folder, source)[name]._body
        self.__code__ = getattr(self._function, "__code__", None)

    def __call__(self, case: Case) -> Value:
        return self._function(case)

    def all_source(self) -> str:
        """The file, and the modules beside it that it imports."""
        _, folder, source, _ = self._origin
        files = sorted(path for paths in _neighbours(folder, source).values() for path in paths)
        return source + "".join(path.read_bytes().hex() for path in files)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FileBody) and self._origin[1:] == other._origin[1:]

    def __hash__(self) -> int:
        return hash(self._origin[1:])

    def __reduce__(self) -> tuple[object, ...]:
        return FileBody, self._origin


def load_claims(path: str) -> list[Claim]:
    try:
        with tokenize.open(path) as file:
            source = file.read()
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror}") from None
    except (SyntaxError, UnicodeError):
        raise InputError(f"{path}: not UTF-8 text; save it as UTF-8") from None
    folder = str(Path(path).resolve().parent)
    return [
        replace(claim, source=claim.source or path, _body=FileBody(path, folder, source, name))
        for name, claim in _executed(path, folder, source).items()
    ]
