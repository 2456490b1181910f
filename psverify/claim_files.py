"""A user's Python file of claims. This is the only kind of file that psverify executes."""

import hashlib
import sys
import tokenize
import traceback
from collections.abc import Iterator
from contextlib import redirect_stdout
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import ModuleType

from psverify_proofs.engines.world import describe_mistake
from psverify_proofs.errors import InputError, Misuse
from psverify_proofs.language import Case, Claim, Value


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


@cache
def _executed(path: str, folder: str, source: str) -> dict[str, Claim]:
    module = ModuleType(f"psverify_claims_{hashlib.sha256(source.encode()).hexdigest()[:16]}")
    module.__file__ = str(Path(folder, Path(path).name))
    sys.modules[module.__name__] = module
    if folder not in sys.path:
        sys.path.append(folder)  # for the modules that lie beside it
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


def _lies_in(folder: str, module: str) -> bool:
    path = Path(folder, module)
    return not module.startswith("psverify") and (path.is_dir() or Path(f"{path}.py").is_file())


class FileBody:
    """A claim's function that travels to a worker as the text of its file."""

    def __init__(self, path: str, folder: str, source: str, name: str) -> None:
        self._origin = path, folder, source, name
        self._function = _executed(path, folder, source)[name]._body
        self.__code__ = getattr(self._function, "__code__", None)

    def __call__(self, case: Case) -> Value:
        return self._function(case)

    def all_source(self) -> str:
        """The file, and the modules beside it that have been imported."""
        _, folder, source, _ = self._origin
        files = {
            Path(module.__file__ or "")
            for name, module in list(sys.modules.items())
            if getattr(module, "__file__", None) and _lies_in(folder, name.split(".")[0])
        }
        return source + "".join(path.read_bytes().hex() for path in sorted(files) if path.is_file())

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
