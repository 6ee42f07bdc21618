"""A row of `RANK` floats as one value in a kernel, so that it stays in vector registers.

numba does not find these instructions itself. `load` and `store` move a row of a C-ordered array,
and rows can be added, subtracted, multiplied by a number on the left, and put through `dot`.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import lower_builtin, models, register_model, type_callable

RANK = 16
_VECTOR = ir.VectorType(ir.FloatType(), RANK)
_INDICES = ir.VectorType(ir.IntType(32), RANK)
_FAST = ("contract",)


class _Lanes(types.Type):  # type: ignore[misc]
    pass


_LANES = _Lanes("lanes")
register_model(_Lanes)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _instruction(result: Any) -> Callable[[Any], Any]:
    """Makes a function for kernels of one that emits its code, given numba's usual four."""

    def declare(emit: Any) -> Any:
        def function(*_arguments: Any) -> Any:
            raise NotImplementedError("Only a kernel can call this.")

        type_callable(function)(lambda _context: lambda a, b=None, c=None: result)
        lower_builtin(function, types.VarArg(types.Any))(emit)
        return function

    return declare


def _place(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    rows = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    index = context.cast(builder, arguments[1], signature.args[1], types.int64)
    return builder.gep(builder.bitcast(rows, _VECTOR.as_pointer()), [index])


def _first(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    number = context.cast(builder, arguments[0], signature.args[0], types.float32)
    return builder.insert_element(_VECTOR(None), number, ir.IntType(32)(0))


@_instruction(_LANES)
def load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """`load(rows, i)`."""
    return builder.load(_place(context, builder, signature, arguments), align=4)


@_instruction(types.none)
def store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """`store(rows, i, row)`."""
    builder.store(arguments[2], _place(context, builder, signature, arguments), align=4)
    return context.get_dummy_value()


axis = _instruction(_LANES)(_first)
"""`axis(x)` is x along the first axis."""


@_instruction(types.float32)
def height(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
    """`height(row)` is its first number."""
    return builder.extract_element(arguments[0], ir.IntType(32)(0))


@_instruction(types.float32)
def dot(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
    """`dot(row, row)`."""
    kind = ir.FunctionType(ir.FloatType(), [ir.FloatType(), _VECTOR])
    name = f"llvm.vector.reduce.fadd.v{RANK}f32"
    total = cgutils.get_or_insert_function(builder.module, kind, name)
    return builder.call(
        total, [ir.FloatType()(-0.0), builder.fmul(*arguments)], fastmath=("reassoc",)
    )


def _times(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    first = _first(context, builder, signature, arguments)
    spread = builder.shuffle_vector(first, first, _INDICES(None))
    return builder.fmul(spread, arguments[1], flags=_FAST)


def _define(operation: Any, left: Any, emit: Any) -> None:
    fits = lambda a, b: _LANES if isinstance(a, left) and b == _LANES else None  # noqa: E731
    type_callable(operation)(lambda _context: fits)
    lower_builtin(operation, left, _Lanes)(emit)


_define(operator.mul, types.Number, _times)
for _operation in (operator.add, operator.iadd):
    _define(_operation, _Lanes, lambda _c, builder, _s, rows: builder.fadd(*rows, flags=_FAST))
for _operation in (operator.sub, operator.isub):
    _define(_operation, _Lanes, lambda _c, builder, _s, rows: builder.fsub(*rows, flags=_FAST))
