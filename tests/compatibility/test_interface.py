from tests.compatibility.interface import SNAPSHOT, facts


def test_the_public_interface_is_the_recorded_one():
    recorded, present = set(SNAPSHOT.read_text().splitlines()), facts()
    assert not recorded - present, "A program written against a release would break"
    assert not present - recorded, "If meant, record it: python -m tests.compatibility.interface"
