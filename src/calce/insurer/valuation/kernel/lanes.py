"""Several consecutive years as one value, which the processor works on at once.

Each lane gets the very operations that a loop over the years would give it, so no figure depends on the processor.
"""

import operator
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import extending, types

from calce.core.arrays import Floats
from calce.insurer.valuation.kernel.jit import inlined, intrinsic

WIDTH = 8
# In compiled code, +, - and * take it with another or with a number.
Lanes: TypeAlias = Any

_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)


class _Type(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name="Lanes")


class _Model(extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Type) -> None:
        super().__init__(manager, kind, _VECTOR)


_LANES = _Type()
extending.register_model(_Type)(_Model)


def blank_rows(rows: int, years: int) -> Floats:
    """Zeros with room for `years` and a block of lanes beyond them. Each block fills one line of the cache."""
    columns = (years // WIDTH + 2) * WIDTH
    room = np.zeros(rows * columns + WIDTH)
    return room[-room.ctypes.data // room.itemsize % WIDTH :][: rows * columns].reshape(rows, columns)


def _as_lanes(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    if kind == _LANES:
        return value
    number = context.cast(builder, value, kind, types.float64)
    first = builder.insert_element(_VECTOR(ir.Undefined), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    row = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.bitcast(builder.gep(row.data, [arguments[1]]), _VECTOR.as_pointer())


def _is_row(kind: Any) -> bool:
    return isinstance(kind, types.Array) and (kind.ndim, kind.dtype, kind.layout) == (1, types.float64, "C")


@intrinsic
def load(_: Any, row: Any, k: Any) -> Any:
    """`row[k : k + WIDTH]`, which must all be there."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), typ=_VECTOR, align=8)

    return (_LANES(row, types.intp), code) if _is_row(row) else None


@intrinsic
def store(_: Any, row: Any, k: Any, lanes: Any) -> Any:
    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value = _as_lanes(context, builder, arguments[2], signature.args[2])
        builder.store(value, _address(context, builder, signature, arguments), align=8)

    return (types.void(row, types.intp, lanes), code) if _is_row(row) else None


@intrinsic
def each(_: Any, number: Any) -> Any:
    """`number` in every lane."""
    return _LANES(number), lambda context, builder, _, arguments: _as_lanes(context, builder, arguments[0], number)


@intrinsic
def years_from(_: Any, k: Any) -> Any:
    """k, k + 1 and so on."""

    def code(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        return builder.fadd(_as_lanes(context, builder, arguments[0], k), _VECTOR([*map(float, range(WIDTH))]))

    return _LANES(k), code


@intrinsic
def roll_back(_: Any, one: Any, other: Any, v: Any, later: Any) -> Any:
    """V_k = S_k + v V_(k+1) for two legs, from their `later` values. Gives the V of each, and their first."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def pick(left: Any, right: Any, places: Iterable[int]) -> Any:
            chosen = [*places]
            return builder.shuffle_vector(left, right, ir.VectorType(ir.IntType(32), len(chosen))(chosen))

        first, second, discount = (_as_lanes(context, builder, arguments[n], signature.args[n]) for n in range(3))
        both, discount = ir.VectorType(ir.DoubleType(), 2)(ir.Undefined), pick(discount, discount, (0, 1))
        for leg in range(2):
            both = builder.insert_element(both, builder.extract_value(arguments[3], leg), ir.IntType(32)(leg))
        pairs: list[Any] = []
        for k in reversed(range(WIDTH)):
            both = builder.fadd(pick(first, second, (k, WIDTH + k)), builder.fmul(discount, both))
            pairs.insert(0, both)
        while len(pairs) > 2:
            pairs = [pick(a, b, range(2 * a.type.count)) for a, b in zip(pairs[::2], pairs[1::2], strict=True)]
        rolled = [pick(pairs[0], pairs[1], range(leg, 2 * WIDTH, 2)) for leg in range(2)]
        legs = [builder.extract_element(both, ir.IntType(32)(leg)) for leg in range(2)]
        return context.make_tuple(builder, signature.return_type, [*rolled, context.make_tuple(builder, later, legs)])

    return types.Tuple([_LANES, _LANES, later])(one, other, v, later), code


@inlined
def add(row: Floats, k: int, values: Lanes) -> None:
    store(row, k, load(row, k) + values)


def _binary(emit: Callable[[Any, Any, Any], Any]) -> Callable[..., Lanes]:
    def operation(_: Any, left: Any, right: Any) -> Any:
        def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            pair = zip(arguments, signature.args, strict=True)
            return emit(builder, *(_as_lanes(context, builder, value, kind) for value, kind in pair))

        return _LANES(left, right), code

    return intrinsic(operation)


def _overload(sign: Callable[..., Any], emit: Callable[[Any, Any, Any], Any]) -> None:
    operation = _binary(emit)

    def choose(left: Any, right: Any) -> Any:
        def apply(left, right):  # type: ignore[no-untyped-def]
            return operation(left, right)

        return apply if _LANES in (left, right) else None

    choose.__annotations__.clear()  # numba compares the two signatures
    extending.overload(sign, jit_options={"forceinline": True})(choose)


lesser = _binary(lambda builder, left, right: builder.select(builder.fcmp_ordered("<", left, right), left, right))
greater = _binary(lambda builder, left, right: builder.select(builder.fcmp_ordered(">", left, right), left, right))
_overload(operator.add, ir.IRBuilder.fadd)
_overload(operator.sub, ir.IRBuilder.fsub)
_overload(operator.mul, ir.IRBuilder.fmul)
