from tests.helpers import Converted


def content(*fields):
    records = "".join(
        f'<record><datafield tag="{tag}"><subfield code="{code}">{value}</subfield></datafield></record>'
        for tag, code, value in fields
    )
    return f"<content><collection>{records}</collection></content>"


def holding(own_id, place, *barcodes):
    items = content(*[("876", "p", barcode) for barcode in barcodes])
    own = f"<owningInstitutionHoldingsId>{own_id}</owningInstitutionHoldingsId>{content(('852', 'b', place))}"
    return f"<holding>{own}<items>{items}</items></holding>"


def title(owner, own_id, *holdings):
    ids = f"<owningInstitutionId>{owner}</owningInstitutionId><owningInstitutionBibId>{own_id}</owningInstitutionBibId>"
    bib = f"<bib>{ids}{content(('245', 'a', 'Tides'))}</bib>"
    return f"<bibRecord>{bib}<holdings>{''.join(holdings)}</holdings></bibRecord>"


FIRST = title("ONE", "b1", holding("h1", "far", "31", "32"), holding("", "near", "33"))
EXPORT = f"<bibRecords>{FIRST}{title('TWO', 'b2', holding('h3', 'far', '34'))}</bibRecords>".encode()


def test_items_belong_to_the_holding_that_contains_them():
    run = Converted(EXPORT, "C-3")
    by_place = {
        place: run[f"//*[holdingsSiteLocation-6/*/@*='{place}']//@pieceDesignation-76"] for place in ("far", "near")
    }
    assert by_place == {"far": ["31", "32", "34"], "near": ["33"]}
    assert (run["targetItemId"], run["copyId"], run.warnings) == (["b1", "b2"], ["h1", "h3"], [])


def test_the_owner_is_the_institution_unless_one_is_given():
    assert list(Converted(EXPORT).copies) == ["ONE/far", "ONE/near", "TWO/far"]
    assert list(Converted(EXPORT, institution="LIB").copies) == ["LIB/far", "LIB/near"]
