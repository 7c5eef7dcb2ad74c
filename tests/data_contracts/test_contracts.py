import json
from importlib.resources import files

import jsonschema
import pytest
import yaml

from calce.data_contracts import ROOT, SUFFIX, contract, contracts
from calce.kinds import closes
from english import english_words

SCHEMA = json.loads((files("open_data_contract_standard") / "schema.json").read_text(encoding="utf-8"))
VALIDATOR = jsonschema.validators.validator_for(SCHEMA)(SCHEMA)
PATHS = sorted(ROOT.rglob(f"*{SUFFIX}"))


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_each_contract_follows_the_standard(path):
    document = yaml.safe_load(path.read_text(encoding="utf-8"))
    VALIDATOR.validate(document)
    assert document["schema"][0]["name"] + SUFFIX == path.name


def test_the_standards_schema_catches_a_misspelt_key():
    document = yaml.safe_load(PATHS[0].read_text(encoding="utf-8").replace("required:", "requierd:"))
    assert not VALIDATOR.is_valid(document)


@pytest.mark.parametrize("tipo", closes())
def test_column_lineage_names_real_columns(tipo):
    sources = {source for terms in contracts(tipo) for column in terms.columns for source in column.sources}
    assert sources
    for table, name in (source.split(".") for source in sources):
        assert contract(tipo, table).column(name)


@pytest.mark.parametrize("tipo", sorted({path.parent.parent.name for path in PATHS if path.parent.name == "feeds"}))
def test_every_feed_table_and_column_is_described_in_spanish(tipo):
    described = [each for terms in contracts(tipo) if terms.feed for each in (terms, *terms.columns)]
    assert described
    assert [each.name for each in described if not each.descripcion or english_words(each.description_in("es"))] == []
