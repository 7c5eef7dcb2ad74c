import pytest

from calce.store.parsing import mentions


def test_only_names_count_and_not_comments_or_texts():
    text = """-- from notas
    SELECT 'from textos', Monto FROM "Polizas", historial.udi JOIN _cierre USING (fecha) WHERE EXISTS (FROM oferta)"""
    found = mentions(text)
    assert (found.tables, found.columns) == ({"polizas", "udi", "_cierre", "oferta"}, {"monto", "fecha"})


def test_what_is_not_a_select_does_not_pass_for_one_without_tables():
    with pytest.raises(ValueError, match="SELECT"):
        mentions("DELETE FROM polizas")
