"""Sixteen numbers as one value, which LLVM lowers to AVX-512, AVX2, SSE or NEON.

The usual operators work lane by lane, with a scalar standing for sixteen of itself, and a
comparison gives a mask. So a function that uses only operators serves for one number and for many.
"""

from __future__ import annotations

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from hybridss.engines.native.bits import call_llvm

WIDTH = 16
Lanes = Any  # exists only inside kernels
Mask = Any


class _LanesType(types.Type):
    def __init__(self, scalar: Any) -> None:
        self.scalar = scalar
        super().__init__(f"hybridss.Lanes({scalar})")


_INTS, _FLOATS, _MASK = map(_LanesType, (types.int32, types.float32, types.boolean))
_VECTORS = {
    kind: ir.VectorType(element, WIDTH)
    for kind, element in (
        (_INTS, ir.IntType(32)),
        (_FLOATS, ir.FloatType()),
        (_MASK, ir.IntType(1)),
    )
}


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTORS[kind])


def _common(*kinds: Any) -> _LanesType | None:
    return next((kind for kind in (_FLOATS, _INTS, _MASK) if kind in kinds), None)


def _convert(context: Any, builder: Any, value: Any, kind: Any, target: Any) -> Any:
    if kind == target:
        return value
    if kind == _INTS:
        return builder.sitofp(value, _VECTORS[target])
    scalar = context.cast(builder, value, kind, target.scalar)
    one = builder.insert_element(ir.Constant(_VECTORS[target], None), scalar, ir.IntType(32)(0))
    return builder.shuffle_vector(one, one, ir.Constant(_VECTORS[_INTS], None))


def _lanewise(symbol: Any, whole: str, real: str = "", *, compares: bool = False) -> None:
    @type_callable(symbol)
    def result(_: Any) -> Any:
        return lambda left, right: (
            _common(left, right) and ((compares and _MASK) or _common(left, right))
        )

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        kind = _common(*signature.args)
        pair = [
            _convert(context, builder, *each, kind)
            for each in zip(args, signature.args, strict=True)
        ]
        if compares:
            return (builder.fcmp_ordered if kind == _FLOATS else builder.icmp_signed)(whole, *pair)
        return getattr(builder, real if kind == _FLOATS else whole)(*pair)

    lower_builtin(symbol, _LanesType, _LanesType)(emit)
    for scalar in (types.Number, types.Boolean):
        lower_builtin(symbol, _LanesType, scalar)(emit)
        lower_builtin(symbol, scalar, _LanesType)(emit)


_lanewise(operator.and_, "and_")
_lanewise(operator.or_, "or_")
_lanewise(operator.add, "add", "fadd")
_lanewise(operator.sub, "sub", "fsub")
_lanewise(operator.mul, "mul", "fmul")
_lanewise(operator.eq, "==", compares=True)
_lanewise(operator.ne, "!=", compares=True)
_lanewise(operator.lt, "<", compares=True)
_lanewise(operator.le, "<=", compares=True)
_lanewise(operator.gt, ">", compares=True)
_lanewise(operator.ge, ">=", compares=True)


def _kind_in(array: Any) -> _LanesType:
    return _FLOATS if array.dtype == types.float32 else _INTS


def _address(builder: Any, array: Any, position: Any) -> Any:
    lanes = ir.VectorType(array.type.pointee, WIDTH)
    return builder.bitcast(builder.gep(array, [position]), lanes.as_pointer())


@intrinsic
def read(_: Any, array: Any, position: Any) -> Any:
    """Sixteen entries from the position on. Whole numbers of under four bytes are widened."""
    kind, entry = _kind_in(array), array.dtype

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        if entry.bitwidth >= 32:
            return builder.load(_address(builder, *args), align=4)
        narrow = builder.load(_address(builder, *args), align=1)
        return (builder.sext if entry.signed else builder.zext)(narrow, _VECTORS[kind])

    return kind(array, types.int64), emit


@intrinsic
def write(_: Any, array: Any, position: Any, values: Any) -> Any:
    kind = _kind_in(array)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        lanes = _convert(context, builder, args[2], values, kind)
        builder.store(lanes, _address(builder, *args[:2]), align=4)

    return types.void(array, types.int64, values), emit


@intrinsic
def replace_bytes(_: Any, array: Any, position: Any, table: Any, old: Any, new: Any) -> Any:
    """Takes the table's sixteen bytes at `old` out of the array, and puts in those at `new`.

    Where both are 0, the array stays as it is.
    """

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        target = _address(builder, *args[:2])
        going, coming = (
            builder.load(_address(builder, args[2], each), align=1) for each in args[3:]
        )
        changed = builder.xor(builder.load(target, align=1), builder.xor(going, coming))
        builder.store(changed, target, align=1)

    return types.void(array, types.int64, table, types.int64, types.int64), emit


@intrinsic
def lane_numbers(_: Any) -> Any:
    return _INTS(), lambda *_: ir.Constant(_VECTORS[_INTS], list(range(WIDTH)))


@intrinsic
def as_floats(_: Any, values: Any) -> Any:
    return _FLOATS(_INTS), lambda _, build, __, args: build.sitofp(args[0], _VECTORS[_FLOATS])


@intrinsic
def where(_: Any, mask: Any, chosen: Any, otherwise: Any) -> Any:
    """Gives floats."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        both = zip(args[1:], signature.args[1:], strict=True)
        return builder.select(
            args[0], *(_convert(context, builder, *each, _FLOATS) for each in both)
        )

    return _FLOATS(_MASK, chosen, otherwise), emit


@intrinsic
def smallest(_: Any, values: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        least = call_llvm(builder, "llvm.vector.reduce.fmin.v16f32", ir.FloatType(), args[0])
        least.fastmath.add("nnan")
        return least

    return types.float32(_FLOATS), emit


@intrinsic
def bits_of(_: Any, mask: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.zext(builder.bitcast(args[0], ir.IntType(WIDTH)), ir.IntType(64))

    return types.int64(_MASK), emit


@intrinsic
def mask_of(_: Any, bits: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.bitcast(builder.trunc(args[0], ir.IntType(WIDTH)), _VECTORS[_MASK])

    return _MASK(types.int64), emit
