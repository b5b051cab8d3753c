"""Results of every public type. Run with a release on the path, it prints that release's pickles.

Each is pickled twice: as it comes, and after use, when it also holds what it has computed.
"""

import base64
import json
import pickle
import zlib

import numpy
import sympy

import exactinv as ei

s, t = sympy.symbols("s t", real=True)
PATTERN = [[k * k + 20 * k - 11 * n for k in range(n + 1)] for n in range(8)]
DENSE = [[1, 1, -1], [1, 3, 1], [-1, 1, 3]]
ALPHA = [[0, 1, 1, 0], [1, 0, 2, 1], [1, 2, 0, 3], [0, 1, 3, 1]]
SPHERE = [[1, 0, 1], [0, 1, 1], [1, 1, 0]]
PATH = [[int(abs(i - j) == 1) for j in range(5)] for i in range(5)]
FAMILY = [[0, 1, t, 0], [1, 0, 1, 1], [t, 1, 1, 0], [0, 1, 0, 0]]
SURDS = [[0, "sqrt(2)", 1], ["sqrt(2)", 1, 1], [1, 1, 0]]
MAKERS = {
    "report": lambda: ei.classify(ALPHA),
    "report of a sphere": lambda: ei.classify(SPHERE),
    "report of surds": lambda: ei.classify(SURDS),
    "report of windows": lambda: ei.classify(PATH, window=3, budget=500),
    "report of data": lambda: ei.classify(ei.spectral_data(DENSE)),
    "report of eigenvalues": lambda: ei.classify(PATTERN[:4]),
    "report without closed form": lambda: ei.classify(ei.reconstruct(PATTERN)),
    "step": lambda: ei.classify(ALPHA).step(3),
    "step of a sphere": lambda: ei.classify(SPHERE).step(2),
    "step of windows": lambda: ei.classify(PATH, window=3).step(4),
    "step of eigenvalues": lambda: ei.classify(PATTERN[:4]).step(3),
    "shared eigenvalue": lambda: ei.classify(SPHERE).step(2).shared[0],
    "witness": lambda: ei.classify(ALPHA).step(3).alpha_witness,
    "conic method": lambda: ei.conic_method([[0, 1], [1, 0]], [-1, -1, 2]),
    "census": lambda: ei.census(order=3, bandwidth=2, entries=(0, 1), jobs=1),
    "family": lambda: ei.classify(FAMILY),
    "family of two": lambda: ei.classify([[0, 1, t], [1, s, 2], [t, 2, 0]], budget=300),
    "family step": lambda: ei.classify(FAMILY).step(3),
    "piece": lambda: ei.classify(FAMILY).pieces[1][1],
    "report at a value": lambda: ei.classify(FAMILY).at({t: 2}),
    "report at two values": lambda: ei.classify([[0, t], [t, s]]).at({t: 2, s: 1}),
    "explanation": lambda: ei.explain(DENSE),
    "explanation of data": lambda: ei.explain(PATTERN[:4]),
    "explanation of windows": lambda: ei.explain(PATH, window=3),
    "worked step": lambda: ei.explain(DENSE).step(2),
    "worked step of data": lambda: ei.explain(PATTERN[:4]).step(3),
    "entry": lambda: ei.reconstruct(PATTERN)[0, 7],
    "entries in SymPy": lambda: ei.reconstruct(PATTERN)[:2, 6:],
    "root": lambda: ei.ExactMatrix(ALPHA).eigenvalues()[0],
    "product": lambda: (lambda a: a.eigenvectors().T @ a)(ei.reconstruct(PATTERN)),
    "weights": lambda: ei.jacobi(["cos(pi/7)", 2, 3], weights=[1, 2, "sqrt(2)"]),
    "moments": lambda: ei.jacobi(moments=[1, 0, 2, 0, 8, 0]),
    "border": lambda: ei.border(DENSE, [-1, 1, "7/2", 5]),
    "band": lambda: ei.band([[1, 3], [0, 2, 4], [-1, 1, 3, 5]]),
    "diagonal": lambda: ei.with_diagonal([0, 1, 5], [1, 2, 3]),
    "matrix with parameters": lambda: ei.reconstruct(ei.spectral_data(FAMILY)),
    "data with parameters": lambda: ei.spectral_data(FAMILY, bandwidth=2),
    "completions": lambda: ei.complete([[s, 1], [1, t]], [0, "5/2"]),
    "array": lambda: numpy.asanyarray(ei.ExactMatrix(DENSE)),
}
MEMBERS = (
    *("order", "bandwidth", "window", "n", "regular", "unique", "fixed_by_spectra", "columns"),
    *("shared", "alpha_condition", "conics_commute", "alpha_witness", "column", "second_column"),
    *("fitting_columns", "conics", "h", "inner", "outer", "signs", "xi_squared", "conditions"),
    *("last_entry_squared", "steps", "parameters"),
)


def contents(result):
    """All that a user can read from a result, as text."""
    found = {name: repr(getattr(result, name)) for name in MEMBERS if hasattr(result, name)}
    if hasattr(result, "to_dict"):
        found["document"] = result.to_dict()
    if hasattr(result, "evalf"):
        found["digits"] = str(result.evalf(30))
    kind = numpy.ndarray if isinstance(result, numpy.ndarray) else type(result)
    return {**found, "text": repr(result), "type": kind.__name__.strip("_")}


def written(result):
    try:
        return base64.b85encode(zlib.compress(pickle.dumps(result, protocol=4), 9)).decode()
    except Exception:
        return None  # that release could not pickle it


def read(text):
    return pickle.loads(zlib.decompress(base64.b85decode(text)))


if __name__ == "__main__":
    pickles = {}
    for name, make in MAKERS.items():
        try:
            result = make()
        except (AttributeError, ei.ExactinvError, TypeError):
            continue  # that release did not have it
        texts = [written(result)]
        contents(result)
        texts.append(written(result))
        pickles[name] = list(dict.fromkeys(filter(None, texts)))
    print(json.dumps({name: texts for name, texts in pickles.items() if texts}, indent=1))
