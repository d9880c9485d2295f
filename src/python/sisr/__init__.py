"""The phase of noisy oscillators. Each function runs one verb of the sisr tool, and returns a Result.

Keywords are the verb's options, with _ for -. To see them, print(sisr.options("simulate")).

    result = sisr.simulate(system="morris-lecar", set={"sigma": 0.04}, paths=256)
    result["omega_e"]
    result.tables["intervals"]
"""

from importlib.metadata import version

from ._errors import InputError, NoAnswerError, SisrError, SisrWarning
from ._result import Picture, Result
from ._verbs import function_for, options

__version__ = version("sisr")

describe = function_for("describe")
trace = function_for("trace")
dmc = function_for("dmc")
fptd = function_for("fptd")
adjoint = function_for("adjoint")
kinetic = function_for("kinetic")
fokker_planck = function_for("fokker-planck")
simulate = function_for("simulate")
response = function_for("response")
forced = function_for("forced")
coupled = function_for("coupled")
network = function_for("network")
figure = function_for("figure")
reproduce = function_for("reproduce")
plot = function_for("plot")
sweep = function_for("sweep")
merge = function_for("merge")

__all__ = [
    "InputError", "NoAnswerError", "Picture", "Result", "SisrError", "SisrWarning", "options",
    "describe", "trace", "dmc", "fptd", "adjoint", "kinetic", "fokker_planck", "simulate", "response",
    "forced", "coupled", "network", "figure", "reproduce", "plot", "sweep", "merge",
]
