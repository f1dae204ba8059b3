"""A model as SBML Level 3 Version 2: a species for each compartment and a reaction for each flow."""

from __future__ import annotations

import re
from itertools import zip_longest
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np
import sympy

from revax.model.model import Model
from revax.model.system import TIME, Flow

_SBML = "http://www.sbml.org/sbml/level3/version2/core"
_MATHML = "http://www.w3.org/1998/Math/MathML"
_TIME_SYMBOL = "http://www.sbml.org/sbml/symbols/time"
_OPERATORS = {"Add": "plus", "Mul": "times", "Pow": "power", "log": "ln"}


def to_sbml(model: Model) -> str:
    """Identifiers are the model's own names wherever SBML allows; `name` attributes always are."""
    return _Writer(model).document()


class _Writer:
    def __init__(self, model: Model) -> None:
        self.model, self.system = model, model.system
        names = [*model.compartments, *model.values, *self.system.definitions]
        # Simulators take `time` for the clock, whatever the file declares.
        self._taken = {"time"}
        in_order = sorted(names, key=lambda name: not name.isascii() or name == "time")
        self.identifiers = {name: self._identifier(name) for name in in_order}

    def document(self) -> str:
        root = Element("sbml", xmlns=_SBML, level="3", version="2")
        title = "".join(filter(str.isprintable, self.model.name))
        body = SubElement(root, "model", name=title)
        # Amounts, not concentrations, are what rates read, so the container's size plays no part.
        container = self._identifier("container")
        SubElement(
            SubElement(body, "listOfCompartments"), "compartment", id=container, size="1", constant="true"
        )
        body.extend([self._species(container), *self._parameters_and_rules()])
        reactions = SubElement(body, "listOfReactions")
        reactions.extend([self._reaction(number, flow) for number, flow in enumerate(self.system.flows, 1)])
        indent(root)
        return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'

    def _identifier(self, name: str) -> str:
        identifier = re.sub(r"[^A-Za-z0-9_]", lambda found: f"u{ord(found[0]):04x}", name)
        while identifier in self._taken:
            identifier += "_"
        self._taken.add(identifier)
        return identifier

    def _species(self, container: str) -> Element:
        species = Element("listOfSpecies")
        for name, count in self.model.initial.items():
            SubElement(
                species,
                "species",
                id=self.identifiers[name],
                name=name,
                compartment=container,
                initialAmount=repr(float(count)),
                hasOnlySubstanceUnits="true",
                boundaryCondition="false",
                constant="false",
            )
        return species

    def _parameters_and_rules(self) -> list[Element]:
        """Schedules, definitions and observables are parameters that an assignment rule sets."""
        parameters, rules = Element("listOfParameters"), Element("listOfRules")
        assigned = []
        for name, value in self.model.values.items():
            identifier = self.identifiers[name]
            if name in self.model.schedules:
                assigned.append((name, identifier, self._schedule(name)))
            else:
                SubElement(
                    parameters,
                    "parameter",
                    id=identifier,
                    name=name,
                    value=repr(float(value)),
                    constant="true",
                )
        for name, definition in self.system.definitions.items():
            assigned.append((name, self.identifiers[name], self._content(definition)))
        for name, observable in self.system.observables.items():
            assigned.append((name, self._identifier(name), self._content(observable.expression)))
        for name, identifier, content in assigned:
            SubElement(parameters, "parameter", id=identifier, name=name, constant="false")
            SubElement(rules, "assignmentRule", variable=identifier).append(_math(content))
        return [section for section in (parameters, rules) if len(section)]

    def _schedule(self, name: str) -> Element:
        schedule, piecewise = self.model.schedules[name], Element("piecewise")
        # The pieces must not overlap, since SBML does not say which of two true ones wins.
        for start, end, value in zip_longest(schedule.times, schedule.times[1:], schedule.values):
            condition = _apply("geq", _clock(), _number(start))
            if end is not None:
                condition = _apply("and", condition, _apply("lt", _clock(), _number(end)))
            SubElement(piecewise, "piece").extend([_number(value), condition])
        SubElement(piecewise, "otherwise").append(_number(self.model.values[name]))
        return piecewise

    def _reaction(self, number: int, flow: Flow) -> Element:
        reaction = Element("reaction", id=self._identifier(f"flow_{number}"), reversible="false")
        for section, name in (("listOfReactants", flow.source), ("listOfProducts", flow.target)):
            if name is not None:
                reference = {"species": self.identifiers[name], "stoichiometry": "1", "constant": "true"}
                SubElement(SubElement(reaction, section), "speciesReference", reference)
        read = {symbol.name for symbol in flow.rate.free_symbols | flow.written_rate.free_symbols}
        read -= {flow.source, flow.target}
        if names := [name for name in self.model.compartments if name in read]:
            modifiers = SubElement(reaction, "listOfModifiers")
            for name in names:
                SubElement(modifiers, "modifierSpeciesReference", species=self.identifiers[name])
        SubElement(reaction, "kineticLaw").append(_math(self._content(flow.written_rate)))
        return reaction

    def _content(self, expression: sympy.Expr) -> Element:
        if expression.is_Symbol:
            return _clock() if expression.name == TIME else _leaf("ci", self.identifiers[expression.name])
        if expression.is_Atom:
            return _number(expression)
        function = expression.func.__name__
        return _apply(_OPERATORS.get(function, function.lower()), *map(self._content, expression.args))


def _math(content: Element) -> Element:
    math = Element("math", xmlns=_MATHML)
    math.append(content)
    return math


def _apply(operator: str, *arguments: Element) -> Element:
    application = Element("apply")
    application.extend([Element(operator), *arguments])
    return application


def _leaf(tag: str, text: str, **attributes: str) -> Element:
    leaf = Element(tag, attributes)
    leaf.text = text
    return leaf


def _number(value: Any) -> Element:
    """MathML's real numbers have no exponent part."""
    return _leaf("cn", np.format_float_positional(float(value), trim="-"))


def _clock() -> Element:
    return _leaf("csymbol", TIME, encoding="text", definitionURL=_TIME_SYMBOL)
