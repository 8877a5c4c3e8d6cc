"""What inference has to say of a word, as text: for `.effect`, `.signature`, `help` and editors."""

from __future__ import annotations

from ..host.machine import Machine
from .calls import Detail
from .findings import effect_text
from .inference import Inference
from .signatures.text import signature_text


def effect_of(vm: Machine, xt: int) -> str:
    """The effect with its types, or `( ? )`."""
    return effect_text(vm.part(Inference).of_xt(xt, Detail.TYPES).fixed)


def signature_of(vm: Machine, xt: int) -> str:
    """The signature, or `( ? )`."""
    inference = vm.part(Inference)
    return signature_text(inference.of_xt(xt, Detail.SIGNATURE), inference.of_xt(xt, Detail.TYPES).fixed)


def higher_order_signature(vm: Machine, xt: int) -> str:
    """The signature if it has a quotation in it, or else nothing."""
    text = signature_of(vm, xt)
    return text if "{" in text else ""
