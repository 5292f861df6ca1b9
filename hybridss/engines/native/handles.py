"""A namedtuple of arrays, passed between kernels as one pointer.

Numba passes every array as seven words, which makes calls and compiles slow, and it tests each
index for a negative number. A handle has the namedtuple's fields, but arrays come as bare pointers.
"""

from __future__ import annotations

from typing import Any, TypeVar

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

Record = TypeVar("Record", bound=Any)


def with_directory(record: Record) -> Record:
    """Fills the last field, `directory`, with the other fields' addresses and whole numbers.

    From here on the arrays may be written to, but no field may be replaced.
    """
    entries = [f.ctypes.data if isinstance(f, np.ndarray) else f for f in record[:-1]]
    return record._replace(directory=np.array(entries, np.int64))


class _HandleType(types.Type):
    def __init__(self, record: Any) -> None:
        self.members = {
            name: (place, types.CPointer(kind.dtype) if isinstance(kind, types.Array) else kind)
            for place, (name, kind) in enumerate(zip(record.fields, record, strict=True))
        }
        named = (
            record.instance_class
        )  # Numba tells types apart by name, and each engine has a Board
        super().__init__(f"Handle({named.__module__}.{named.__name__})")


@register_model(_HandleType)
class _HandleModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, ir.IntType(64).as_pointer())


@infer_getattr
class _HandleFields(AttributeTemplate):
    key = _HandleType

    def generic_resolve(self, kind: _HandleType, name: str) -> Any:
        return kind.members[name][1] if name in kind.members else None


@lower_getattr_generic(_HandleType)
def _read_field(context: Any, builder: Any, kind: _HandleType, directory: Any, name: str) -> Any:
    # Kernels' loops are short: unrolling or vectorising them only slows the compile and the run.
    builder.function.attributes.add("optsize")
    place, member = kind.members[name]
    entry = builder.gep(directory, [ir.IntType(64)(place)])
    value = builder.load(builder.bitcast(entry, context.get_value_type(member).as_pointer()))
    value.set_metadata("invariant.load", builder.module.add_metadata([]))  # hoists out of loops
    return value


@intrinsic
def handle(_: Any, record: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        directory = builder.extract_value(args[0], len(record) - 1)
        return context.make_array(record[-1])(context, builder, directory).data

    return _HandleType(record)(record), emit
