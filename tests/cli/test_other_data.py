"""Weights, moments and the last spectra, from the shell."""

import io
import json

import numpy
import pytest
from command import exactinv

THREE_POINTS = "2,sqrt(2)/2,0\nsqrt(2)/2,2,sqrt(2)/2\n0,sqrt(2)/2,2\n"
LAST = ["x^2 - 3x + 1", "x^3 - 3x^2 - 4x + 13", "x^4 - 4x^3 - 11x^2 + 51x - 36"]
BAND = "1,1,2,0\n1,2,-1,1\n2,-1,0,3\n0,1,3,1\n"


def npy(values):
    numpy.save(file := io.BytesIO(), numpy.array(values, float))
    return file.getvalue()


def npz(**vectors):
    numpy.savez(file := io.BytesIO(), **vectors)
    return file.getvalue()


def jacobi(kind, text):
    return exactinv("jacobi", "-", "--as", kind, "--format", "csv", stdin=text)


@pytest.mark.parametrize(
    ("kind", "text", "note"),
    [
        ("weights", "1 2 3\n1 2 1", ""),
        ("weights", "nodes: 1 2 3\nweights: 1/4 1/2 1/4", ""),
        ("weights", "1 1\n2 2\n3 1", ""),
        ("weights", "\ufeffx;w\r\n1;0,25\r\n2;0,5\r\n3;0,25\r\n", None),
        ("weights", "[[1, 2, 3], [1, 2, 1]]", ""),
        ("weights", '{"nodes": [1, 2, 3], "weights": [0.25, "1/2", 0.25]}', ""),
        ("weights", npy([[1, 1], [2, 2], [3, 1]]), ""),
        ("weights", npz(w=[1, 2, 1], x=[1, 2, 3]), ""),
        ("weights", npz(weights=[1, 2, 1], other=[0], nodes=[1, 2, 3]), ""),
        ("weights", npz(a=[1, 2, 3], b=[1, 2, 1]), "'a' is read as the nodes"),
        ("weights", "node,weight\n1,1\n2,2\n3,1", ""),
        ("weights", ",node,weight\n0,1,1\n1,2,2\n2,3,1", "labels"),
        ("weights", ",0,1\n0,1,1\n1,2,2\n2,3,1", "labels"),
        ("weights", "i weight abscissa\n1 1 1\n2 2 2\n3 1 3", "by the header"),
        ("weights", "1 2 9 3\n1 2 0 1", "weight zero is dropped (number 3)"),
        ("weights", "1 2 3 2\n1 1 1 1", "merged with it (number 4)"),
        ("moments", "4 8 18 44 114 308", ""),
        ("moments", "4\n8\n18\n44\n114\n308", ""),
        ("moments", "k,m\n0,4\n1,8\n2,18\n3,44\n4,114\n5,308", "labels"),
        ("moments", '{"moments": [4, 8, 18, 44, 114, 308]}', ""),
        ("moments", npy([4, 8, 18, 44, 114, 308]), ""),
        ("moments", "4 8 18 44 114 308 900", "m_6, is not used"),
        ("moments", "4 8 18 44 114 308 858 2444", "only 3 points"),
    ],
    ids=lambda value: "npy" if isinstance(value, bytes) else None,
)
def test_every_layout_gives_the_same_matrix(kind, text, note):
    status, out, err = jacobi(kind, text)
    assert (status, out) == (0, THREE_POINTS)
    assert note is None or (note in err if note else not err)


def test_two_points_may_be_lines_or_columns():
    lines, columns = jacobi("weights", "-1 1\n3 3"), jacobi("weights", "node weight\n-1 3\n1 3")
    assert lines.out == columns.out == "0,1\n1,0\n"
    assert "line 1" in lines.err
    assert "first column" in columns.err


@pytest.mark.parametrize(
    ("kind", "text", "status", "message"),
    [
        ("spectra", "-1 0.25\n0 0.5\n1 0.25", 2, "--as weights"),
        ("spectra", "node,weight\n-1,0.25\n0,0.5\n1,0.25", 2, "--as weights"),
        ("spectra", "-1 0 1\n1 2 1", 2, "--as weights"),
        ("spectra", '{"moments": [1, 0]}', 2, "--as moments"),
        ("weights", "1 2 3\n1 -2 1", 1, "weight 2, at the node 2"),
        ("weights", "1 2 3\n1 2", 2, "line 2: found 2 numbers"),
        ("weights", "1 1\n2 2\n3", 2, "line 3: found 1 number"),
        ("weights", "1 2 3", 2, "two lines or two columns"),
        ("weights", '{"nodes": [1]}', 2, "'nodes' and 'weights'"),
        ("moments", "1 2 1 0", 1, "m_2 is too small"),
        ("moments", "1 0 1\n0 3 0", 2, "one line or one column"),
    ],
)
def test_refusals(kind, text, status, message):
    outcome = jacobi(kind, text)
    assert (outcome.status, outcome.out) == (status, "")
    assert message in outcome.err


@pytest.mark.parametrize("text", ["1 0.1\n2 0.3\n3 0.6", "-1,1\n0,2\n1,1", "1,1\n2,2\n3,1"])
def test_columns_that_may_be_one_spectrum_get_the_hint_too(text):
    assert "--as weights" in jacobi("spectra", text).err


def band(text, *options):
    return exactinv("band", "-", "--format", "csv", *options, stdin=text)


def test_band_from_polynomials_in_either_order():
    for spectra in (LAST, LAST[::-1]):
        status, out, err = band(json.dumps({"spectra": spectra}))
        assert (status, out) == (0, BAND)
        assert "other matrices" in err


def test_band_takes_the_last_spectra_of_a_data_file():
    data = exactinv("spectra", "-", stdin=BAND).out
    status, out, err = band(data, "--bandwidth", 2)
    assert (status, out) == (0, BAND)
    assert "only the last 3" in err
    assert "other matrices" not in err
    data = exactinv("spectra", "-", "--bandwidth", 2, stdin=BAND).out
    assert band(data).out == BAND


def test_band_from_a_table():
    outcome = exactinv(
        "band", "-", "--signs", "? +-+", "--format", "json", stdin="1 3\n0 2 4\n-1 1 3 5"
    )
    assert outcome.document["unique"] is True
    assert band("A2,A3\n1,0\n3,2\n,4").out == band("0 2 4\n1 3").out != ""
    assert band("1 3\n0 4 5").status == 1
    assert "line 2: the spectrum has 4" in band("1 3\n-1 1 3 5").err
    assert "takes 3 spectra" in band("1 3\n0 2 4", "--bandwidth", 2).err
