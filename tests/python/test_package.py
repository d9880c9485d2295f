"""Tests the installed package. .ci/python runs them outside the checkout, with no dotnet on the PATH."""

import gc
import json
import math
import os
import re
import signal
import subprocess
import sys
import time

import networkx
import numpy
import pandas
import pytest

import sisr

# Short runs of small networks may well be transient. Any other warning is a fault.
pytestmark = pytest.mark.filterwarnings("error:(?!The transient|The run does not outlast):sisr.SisrWarning")

# A perfect integrator: its intervals have the mean 1/drive.
INTEGRATOR = """
par drive=1
wiener w
v'=drive+0.1*w
global 1 v-1 {v=0}
@ meth=euler, dt=0.002, total=40
"""
SHORT_NETWORK = {"model": "averaged", "duration": 20, "dpi": 30}


def shell(*arguments):
    return subprocess.run(["sisr", *arguments], capture_output=True, text=True, check=True).stdout


def test_each_verb_has_a_function():
    listed = shell("--help").partition("Verbs:")[2].partition("Example:")[0]
    verbs = set(re.findall(r"(?m)^  (\S+)", listed)) - {"completion"}
    assert len(verbs) > 10
    assert all(callable(getattr(sisr, verb.replace("-", "_"))) for verb in verbs)
    assert "--spike" in sisr.options("fokker_planck")


def test_the_package_has_the_version_of_its_tool():
    assert shell("--version").partition("+")[0].strip() == sisr.__version__


def test_results_are_those_of_the_command_line():
    result = sisr.dmc(a=-0.9, noise=numpy.float64(0.02))
    assert dict(result) == json.loads(shell("dmc", "--a", "-0.9", "--noise", "0.02", "--json"))


def test_a_system_as_text_gives_numbers_tables_and_a_picture():
    result = sisr.simulate(system=INTEGRATOR, set={"drive": 2}, paths=128, spikes=True, check_step=False)
    assert result["omega_e"] == pytest.approx(4 * math.pi, abs=5 * result["omega_e_se"] + 0.001 * 4 * math.pi)
    assert result.tables["spikes"]["path"].nunique() == 128
    assert result.pictures["simulate"]._repr_png_().startswith(b"\x89PNG")
    assert '<img src="data:image/png' in result._repr_html_()


def test_a_temporary_folder_goes_with_its_result():
    result = sisr.dmc()
    folder = result.folder
    assert (folder / "manifest.json").exists()
    del result
    gc.collect()
    assert not folder.exists()


def test_a_result_holds_only_its_own_files_and_keeps_them(tmp_path):
    sisr.fptd(out=tmp_path)
    first = sisr.dmc(out=tmp_path)
    second = sisr.dmc(out=tmp_path, noise=0.02)
    assert set(second.pictures) == {"dmc"}
    assert not first.tables["cycle"].equals(second.tables["cycle"])
    assert set(sisr.plot(second, format="svg").pictures) == {"dmc", "fptd"}


def test_a_warning_is_a_python_warning_with_its_code():
    with pytest.warns(sisr.SisrWarning, match="Nothing fired") as caught:
        sisr.simulate(a=1.9, noise=1e-4, paths=2, duration=2)
    assert "no_spikes" in [one.message.code for one in caught]
    assert caught[0].filename == __file__


def test_a_sweep_takes_lists_and_warns_of_its_points():
    with pytest.warns(sisr.SisrWarning, match="no_answer"):
        result = sisr.sweep("dmc", vary={"a": numpy.array([0.9, 1.9]), "noise": "0.01:0.02:2"}, plot=["y_l", "y_r"])
    assert list(result.tables["sweep"]["a"]) == [0.9, 0.9, 1.9, 1.9]


@pytest.mark.parametrize("error, words, options", [
    (sisr.InputError, "--noise", {"nosie": 0.1}),
    (sisr.InputError, "must be", {"noise": -1}),
    (sisr.InputError, "line 2", {"system": "par a=1\nx'=a+*"}),
    (sisr.NoAnswerError, "", {"a": 1.9}),
])
def test_a_refusal_is_an_exception_with_its_message(error, words, options):
    with pytest.raises(error, match=words):
        sisr.dmc(**options)


def test_no_argument_passes_through_a_shell(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    name = "a $(touch made); 'b'"
    sisr.dmc(out=name)
    assert os.listdir(tmp_path) == [name]


def test_a_networkx_graph_keeps_its_direction_weights_order_and_parameters():
    graph = networkx.DiGraph()
    graph.add_node("NA, 1", noise=0.02)
    graph.add_node((0, 1))
    graph.add_edge((0, 1), "NA, 1", weight=0.5)
    nodes = pandas.DataFrame({"noise": [0.02, 0.01]})
    result = sisr.network(edges=graph, **SHORT_NETWORK)
    as_array = sisr.network(matrix=numpy.array([[0, 0.5], [0, 0]]), nodes=nodes, **SHORT_NETWORK)
    as_list = sisr.network(edges=[(1, 0, 0.5)], directed=True, nodes=nodes, **SHORT_NETWORK)
    assert list(result.tables["nodes"]["node"]) == ["NA, 1", "(0, 1)"]
    assert result["order_parameter"] == as_array["order_parameter"] == as_list["order_parameter"]


def test_a_square_array_is_never_taken_for_edges():
    with pytest.raises(sisr.InputError, match="matrix="):
        sisr.network(edges=numpy.ones((3, 3)))
    assert sisr.network(graph=1 - numpy.eye(3), **SHORT_NETWORK)["edge_count"] == 3


@pytest.mark.parametrize("options", [
    {"edges": pandas.DataFrame([("a", "b", 0.5), ("b", "c", 0.5)])[[0, 1, 2]]},
    {"matrix": pandas.DataFrame(numpy.eye(3, k=1), columns=[1, 2, 3])},
    {"matrix": numpy.eye(3, k=1), "nodes": {"node": list("abc")}},
])
def test_numbers_as_labels_add_no_node(options):
    result = sisr.network(**options, **SHORT_NETWORK)
    assert (result["node_count"], result["edge_count"]) == (3, 2)


def test_a_node_table_s_index_names_its_nodes():
    nodes = pandas.DataFrame({"noise": [0.01, 0.02]}).iloc[::-1]
    table = sisr.network(edges=[(0, 1)], nodes=nodes, **SHORT_NETWORK).tables["nodes"]
    assert dict(zip(table["node"], table["noise"])) == {0: 0.01, 1: 0.02}


@pytest.mark.parametrize("options", [
    {"edges": [(0, 1, math.nan), (1, 2, 0.5)]},
    {"edges": pandas.DataFrame({"source": [0, 1], "target": [1, 2], "weight": [math.nan, 0.5]})},
    {"graph": [(0, 1, 0.5), (1, 2, 0.5), (2, 0, 0.5)]},
    {"matrix": numpy.ones((3, 2))},
    {"graph": networkx.empty_graph(2), "nodes": {"node": [0]}},
])
def test_a_graph_that_could_be_misread_is_refused(options):
    with pytest.raises(sisr.InputError):
        sisr.network(**options, **SHORT_NETWORK)


def test_an_array_is_one_period_of_a_waveform():
    samples = numpy.sin(numpy.arange(256) * 2 * math.pi / 256)
    as_series = sisr.adjoint(waveform=pandas.Series(samples, name=5))
    assert as_series["delta_c"] == pytest.approx(sisr.adjoint()["delta_c"], rel=1e-3)


def test_an_interrupt_of_python_alone_stops_the_tool(tmp_path):
    script = "import sisr, sys; sisr.simulate(duration=1e6, paths=4096, out=sys.argv[1])"
    python = subprocess.Popen(
        [sys.executable, "-c", script, tmp_path],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    while python.poll() is None and not any(path.is_dir() for path in tmp_path.iterdir()):
        time.sleep(0.05)
    python.send_signal(signal.SIGINT)
    assert b"KeyboardInterrupt" in python.communicate(timeout=60)[1]

    # A tool that still ran would have its hidden folder there.
    assert not any(path.is_dir() for path in tmp_path.iterdir())
