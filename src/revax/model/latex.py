"""A model's equations as LaTeX, in the subset that amsmath, MathML converters and Matplotlib share."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from itertools import accumulate

import sympy
from sympy.printing.latex import LatexPrinter

from revax.model.expression import parse, symbol
from revax.model.model import Model
from revax.model.system import TIME

_GREEK = frozenset(
    re.findall(
        r"\w+",
        "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi "
        "varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega "
        "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega",
    )
)
_HARMLESS_COMMANDS = _GREEK | frozenset(
    re.findall(r"\w+", "bar hat tilde dot mathrm mathit mathbf mathcal text ell ast star prime infty max min")
)


def to_latex(model: Model) -> str:
    """The differential equations and then the definitions, as one block for a maths environment.

    The block is amsmath's `split`, which aligns as `aligned` does and also converts to MathML.
    """
    printer = _Printer(model)
    lines = [
        rf"\frac{{d{printer.names[name]}}}{{dt}} &= {_right_hand_side(model, name, printer)}"
        for name in model.compartments
    ]
    lines += [
        f"{printer.names[name]} &= {printer.doprint(definition)}"
        for name, definition in model.system.definitions.items()
    ]
    return "\\begin{split}\n" + " \\\\\n".join(lines) + "\n\\end{split}"


def expression_latex(model: Model, expression: sympy.Expr | str) -> str:
    """An expression in the model's names. Text is parsed as in a model file, and its definitions kept."""
    printer = _Printer(model)
    if isinstance(expression, str):
        expression = parse(expression, printer.names)
    return printer.doprint(expression)


def _right_hand_side(model: Model, name: str, printer: _Printer) -> str:
    """Inflows, then outflows, with the rates per person gathered in one bracket as papers do."""
    flows = model.system.flows
    gains = [flow.written_rate for flow in flows if flow.target == name]
    leaving = [flow for flow in flows if flow.source == name]
    losses = [flow.written_rate for flow in leaving if flow.per_capita is None]
    if per_capita := [flow.per_capita for flow in leaving if flow.per_capita is not None]:
        losses.append(sympy.Add(*per_capita) * symbol(name))
    return printer.signed_sum([*gains, *(-loss for loss in losses)])


class _Printer(LatexPrinter):
    """Writes parameters before definitions before compartments, each in the order of declaration."""

    def __init__(self, model: Model) -> None:
        super().__init__()
        self.names = _symbols(model)
        self._ranks = {name: rank for rank, name in enumerate(self.names)}

    def signed_sum(self, terms: list[sympy.Expr]) -> str:
        text = " + ".join(self._print(term) for term in terms if term != 0)
        return text.replace("+ -", "- ") or "0"

    def _rank(self, expression: sympy.Expr) -> int:
        return max((self._ranks.get(name.name, 0) for name in expression.free_symbols), default=-1)

    def _print_Symbol(self, name: sympy.Symbol, style: str = "plain") -> str:
        if isinstance(name, sympy.Dummy) or name.name not in self.names:
            return _name_latex(name.name)
        return self.names[name.name]

    _print_Dummy = _print_Symbol

    def _print_Add(self, total: sympy.Expr, order: str | None = None) -> str:
        return self.signed_sum(sorted(total.args, key=lambda term: (_is_negative(term), self._rank(term))))

    def _print_Mul(self, product: sympy.Expr) -> str:
        coefficient, factors = product.as_coeff_mul()
        above = [factor for factor in factors if not (factor.is_Pow and _is_negative(factor.exp))]
        below = [factor.base**-factor.exp for factor in factors if factor not in above]
        if abs(coefficient) != 1:
            above.append(abs(coefficient))
        text = (
            rf"\frac{{{self._product(above)}}}{{{self._product(below)}}}"
            if below
            else self._product(above, 0)
        )
        return f"-{text}" if coefficient < 0 else text

    def _product(self, factors: list[sympy.Expr], bare: int = 1) -> str:
        """Factors side by side; sums get brackets when there are more factors than `bare`."""
        factors = sorted(factors, key=lambda factor: (self._rank(factor) >= 0, *self._place(factor)))
        parts = [
            rf"\left({self._print(factor)}\right)"
            if factor.is_Add and len(factors) > bare
            else self._print(factor)
            for factor in factors
        ]
        spaced = [rf"\cdot {part}" if part[0].isdigit() else part for part in parts[1:]]
        return " ".join([*parts[:1], *spaced]) or "1"

    def _place(self, factor: sympy.Expr) -> tuple[int, int]:
        """A share such as (1 - rho) reads best in front."""
        is_share = factor.is_Add and 1 in factor.args and len(factor.free_symbols) == 1
        return (not is_share, self._rank(factor))

    def _print_Rational(self, number: sympy.Rational) -> str:
        """Decimals are held as exact fractions; write them as decimals again."""
        if 10**30 % number.q:
            return super()._print_Rational(number)
        return self._print_Float(number)

    def _print_Float(self, number: sympy.Number) -> str:
        mantissa, _, exponent = f"{float(number):.15g}".partition("e")
        return rf"{mantissa} \cdot 10^{{{int(exponent)}}}" if exponent else mantissa

    def _print_Pow(self, power: sympy.Pow) -> str:
        if _is_negative(power.exp):
            return rf"\frac{{1}}{{{self._print(power.base**-power.exp)}}}"
        base = self._print(power.base)
        if power.exp == sympy.S.Half:
            return rf"\sqrt{{{base}}}"
        if not (power.base.is_Symbol or base.isdigit()) or "^" in base:
            base = rf"\left({base}\right)"
        return f"{base}^{{{self._print(power.exp)}}}"


def _is_negative(term: sympy.Expr) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)


def _symbols(model: Model) -> dict[str, str]:
    """LaTeX for each name. Names that would look alike, such as A1 and A_1, are spelt out instead."""
    system = model.system
    names = {
        name: _name_latex(name)
        for name in (*system.parameter_names, TIME, *system.definitions, *system.compartments)
    }
    for name, parameter in model.parameters.items():
        if _is_plain_symbol(declared := parameter.symbol.strip("$ ")):
            names[name] = declared
    uses = Counter(names.values())
    return {name: latex if uses[latex] == 1 else _spelt_out(name) for name, latex in names.items()}


def _is_plain_symbol(latex: str) -> bool:
    """Whether a declared symbol is only letters, accents and scripts, and so safe in a page or a paper."""
    if not re.fullmatch(r"(\\[A-Za-z]|[A-Za-z0-9 ,'*{}()]|[_^](?=[\\{A-Za-z0-9*]))+", latex):
        return False
    depths = list(accumulate((character == "{") - (character == "}") for character in latex))
    commands = set(re.findall(r"\\([A-Za-z]+)", latex))
    doubled_script = re.search(r"([_^])(\\?[A-Za-z0-9*]+|\{[^{}]*\})\1", latex)
    return min(depths) >= 0 and depths[-1] == 0 and commands <= _HARMLESS_COMMANDS and not doubled_script


def _name_latex(name: str) -> str:
    """`gamma1`, `I_pu` and `beta_n_v` get subscripts; longer words stay upright and whole."""
    parts = re.fullmatch(r"([^\W\d_]+)(\d*)((?:_[^\W_]+)*)", name)
    base = parts and _letter(parts[1])
    if not parts or not base:
        return _spelt_out(name)
    scripts = [script for script in (parts[2], *parts[3].split("_")) if script]
    written = [
        _letter(script) or (script if script.isascii() and len(script) <= 2 else _spelt_out(script))
        for script in scripts
    ]
    return f"{base}_{{{','.join(written)}}}" if written else base


def _letter(word: str) -> str | None:
    """A Latin letter, or a Greek one by name or as itself."""
    if len(word) == 1:
        if word.isascii():
            return word
        described = unicodedata.name(unicodedata.normalize("NFKC", word)[0], "").replace("LAMDA", "LAMBDA")
        if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", described):
            word = greek[2].lower() if greek[1] == "SMALL" else greek[2].capitalize()
    return f"\\{word}" if word in _GREEK else None


def _spelt_out(name: str) -> str:
    """Names hold only letters, digits and underscores, so there is nothing else to escape."""
    command = "mathrm" if name.isascii() else "text"
    return r"\_".join(f"\\{command}{{{word}}}" if word else "" for word in name.split("_")).join("{}")
