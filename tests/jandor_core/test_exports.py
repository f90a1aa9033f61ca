import codecs

import pandas as pd

from jandor_core.exports import spreadsheet_csv, to_csv


def test_a_download_tells_excel_its_encoding_and_holds_no_formula():
    table = pd.DataFrame({"θ": [-0.1, 1 / 3], "=A1": ["Łukasiewicz", " @x"]})
    plain = "θ,'=A1\n-0.1,Łukasiewicz\n0.3333333333333333,' @x\n"
    assert to_csv(table, index=False) == plain
    assert spreadsheet_csv(table, index=False).encode() == codecs.BOM_UTF8 + plain.encode()
