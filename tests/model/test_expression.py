import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from revax.errors import InputError
from revax.model.expression import evaluate, parse

VALUES = {"x": 1.5, "lambda": 0.25, "I": 3.0, "pi": 7.0, "E": 2.0, "β": 0.5}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1/(70*365)", 1 / 25550),
        ("-x**2", -2.25),
        ("2^3^2", 512),
        ("2**-1", 0.5),
        ("8 / 4 / 2", 1),
        ("1 - 2 - 3", -4),
        ("1e-6 * 1_000", 1e-3),
        ("lambda * I * pi * E", 10.5),
        ("β × 4 − 1", 1),
        ("min(x, I, 2) + max(x, 2) + abs(-x)", 5),
        ("exp(log(x)) + sqrt(4 * x**2)", 4.5),
    ],
)
def test_known_values(text, expected):
    assert evaluate(parse(text, VALUES), VALUES) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("9**9**9", "too large"),
        ("(2*x)**9**9", "power may be at most"),
        ("((x**99)**99)**99", "power may be at most"),
        ("exp(exp(exp(9)))", "too large"),
        ("1e999", "too large"),
        ("1/0", "division by zero"),
        ("x/(I - I)", "division by zero"),
        ("sqrt(-1)", "no real value"),
        ("__import__('os')", "not a function"),
        ("x.real", "unexpected '.'"),
        ("x[0]", "unexpected"),
        ("2 x", "operator is missing"),
        ("x(1 - I)", r"write x \* "),
        ("0,5", "decimal point"),
        ("lamda", "did you mean 'lambda'"),
        ("(x", "ends too early"),
        ("", "ends too early"),
        ("exp(1, 2)", "one argument"),
        ("(" * 100 + "x" + ")" * 100, "nesting"),
        ("x+" * 3000 + "x", "characters long"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text, VALUES)


def _combine(parts):
    (left, left_value), operator, (right, right_value) = parts
    value = {"+": left_value + right_value, "-": left_value - right_value, "*": left_value * right_value}
    return f"({left} {operator} {right})", value[operator]


LEAVES = st.sampled_from(list(VALUES.items())) | st.integers(0, 9).map(lambda digit: (str(digit), digit))
ARITHMETIC = st.recursive(
    LEAVES, lambda inner: st.tuples(inner, st.sampled_from("+-*"), inner).map(_combine), max_leaves=12
)


@settings(derandomize=True, deadline=None, max_examples=150)
@given(ARITHMETIC)
def test_random_arithmetic_keeps_its_value(case):
    text, value = case
    assert evaluate(parse(text, VALUES), VALUES) == pytest.approx(value, abs=1e-6)


@settings(derandomize=True, deadline=None, max_examples=400)
@given(st.lists(st.sampled_from([*"xI90+-*/(),;_\n", ".5", "1e9", "**", "exp(", "log(", "min("])))
def test_any_text_gives_a_finite_value_or_one_line(tokens):
    try:
        outcome = evaluate(parse("".join(tokens), VALUES), VALUES)
    except InputError as error:
        outcome = str(error)
    assert "\n" not in outcome if isinstance(outcome, str) else math.isfinite(outcome)
