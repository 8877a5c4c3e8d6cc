"""Copies of an instance and of its callables, and callables whose words are gone."""

import copy
import gc
import pickle

import pytest

from pyforth import Forth, ForthError


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, pickle.dumps])
def test_an_instance_cannot_be_copied(duplicate):
    with Forth() as forth:
        with pytest.raises(TypeError, match="cannot be copied or pickled"):
            duplicate(forth)
        gc.collect()
        assert forth.call("+", 1, 2) == (3,)


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
def test_a_copy_of_a_callable_keeps_its_closure(duplicate):
    with Forth() as forth:
        forth.evaluate(": adder << n >> [[: n + ;]] ;  5 adder")
        function = duplicate(forth.pop_callable())
        gc.collect()
        forth.evaluate(": churn 9 0 do i adder drop loop ;  gc churn")
        assert function(1) == (6,)


@pytest.mark.parametrize(
    "xt", ["' rule", ":noname 1+ ;", "1 adder", "' noop ' rule compose", "1 1 adder curry ' noop compose"]
)
def test_a_callable_dies_with_its_word_and_no_sooner(xt):
    with Forth() as forth:
        forth.evaluate(f"7 constant c  marker m  : rule 1+ ;  : adder << n >> [[: n + ;]] ;  {xt}")
        function = forth.pop_callable()
        forth.evaluate("marker later  later  ' c >body drop")
        assert function(1)[-1] == 2
        forth.evaluate("m  marker m  : rule 777 ;")
        for use in (lambda: function(1), lambda: forth.push(function)):
            with pytest.raises(ForthError, match="forgotten"):
                use()
