"""A block of 512 bits as one value, which LLVM lowers to AVX-512, AVX2, SSE or NEON."""

from __future__ import annotations

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model

WORD = 64
LANES = 8
BLOCK = WORD * LANES
Block = Any  # exists only inside kernels

_WORD = ir.IntType(WORD)
_BLOCK = ir.VectorType(_WORD, LANES)


class _BlockType(types.Type):
    def __init__(self) -> None:
        super().__init__("hybridss.Block")


@register_model(_BlockType)
class _BlockModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _BLOCK)


_block = _BlockType()


def _lanewise(symbol: Any, instruction: str) -> None:
    @intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        return _block(_block, _block), lambda _, build, __, args: getattr(build, instruction)(*args)

    @overload(symbol, inline="always")
    def choose(left, right):  # type: ignore[no-untyped-def]  # Numba compares the two signatures
        if left == right == _block:
            return lambda left, right: apply(left, right)
        return None


_lanewise(operator.and_, "and_")
_lanewise(operator.or_, "or_")
_lanewise(operator.xor, "xor")
_lanewise(operator.add, "add")
_lanewise(operator.sub, "sub")


def _element(builder: Any, kind: Any, pointer: Any, position: Any) -> Any:
    return builder.gep(builder.bitcast(pointer, kind.as_pointer()), [position])


def call_llvm(builder: Any, name: str, result: Any, *args: Any) -> Any:
    signature = ir.FunctionType(result, [arg.type for arg in args])
    return builder.call(builder.module.declare_intrinsic(name, fnty=signature), args)


@intrinsic
def read_block(_: Any, words: Any, position: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_element(builder, _BLOCK, *args), align=64)

    return _block(words, types.int64), emit


@intrinsic
def write_block(_: Any, words: Any, position: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _element(builder, _BLOCK, *args[:2]), align=64)

    return types.void(words, types.int64, _block), emit


@intrinsic
def empty_block(_: Any) -> Any:
    return _block(), lambda *_: ir.Constant(_BLOCK, None)


@intrinsic
def lane_counts(_: Any, bits: Any) -> Any:
    """The number of set bits in each lane."""
    return _block(_block), lambda _, build, __, args: call_llvm(
        build, "llvm.ctpop.v8i64", _BLOCK, *args
    )


@intrinsic
def sum_two(_: Any, low: Any, high: Any) -> Any:
    """The sums over all lanes of two blocks, in one reduction. The first must not be negative."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        packed = builder.add(args[0], builder.shl(args[1], ir.Constant(_BLOCK, [32] * LANES)))
        total = call_llvm(builder, "llvm.vector.reduce.add.v8i64", _WORD, packed)
        halves = [builder.and_(total, _WORD(2**32 - 1)), builder.ashr(total, _WORD(32))]
        return context.make_tuple(builder, signature.return_type, halves)

    return types.UniTuple(types.int64, 2)(_block, _block), emit


@intrinsic
def occupied_lanes(_: Any, bits: Any) -> Any:
    """One bit for each lane that is not zero."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        flags = builder.icmp_unsigned("!=", args[0], ir.Constant(_BLOCK, None))
        return builder.zext(builder.bitcast(flags, ir.IntType(LANES)), _WORD)

    return types.int64(_block), emit


@intrinsic
def lowest_bit(_: Any, word: Any) -> Any:
    """The position of the lowest set bit of a word that is not zero."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return call_llvm(builder, "llvm.cttz.i64", _WORD, args[0], ir.IntType(1)(1))

    return types.int64(types.int64), emit


@intrinsic
def add_where(_: Any, counters: Any, first: Any, word: Any, step: Any) -> Any:
    """Adds `step` to those of 64 two-byte counters whose bit is set in `word`."""
    lanes = ir.VectorType(ir.IntType(16), WORD)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        address = builder.bitcast(builder.gep(args[0], [args[1]]), lanes.as_pointer())
        chosen = builder.bitcast(args[2], ir.VectorType(ir.IntType(1), WORD))
        one = builder.insert_element(ir.Constant(lanes, None), args[3], ir.IntType(32)(0))
        everywhere = ir.Constant(ir.VectorType(ir.IntType(32), WORD), None)
        old = builder.load(address, align=2)
        new = builder.add(old, builder.shuffle_vector(one, one, everywhere))
        builder.store(builder.select(chosen, new, old), address, align=2)

    return types.void(counters, types.int64, types.int64, types.int16), emit
