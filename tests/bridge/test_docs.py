import re

import pytest

from tests.support.process import ROOT


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_every_link_in_the_manual_leads_somewhere(page):
    for path, anchor in re.findall(r'(?:\]\(|src=")(?!https?:)([^)#"]*)#?([^)"]*)', page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)


def test_the_acl_in_the_manual_is_part_of_the_tested_file():
    example = (ROOT / "docs/security.md").read_text().split("```")[1]
    tested = re.sub(r"^#.*\n", "", (ROOT / "config/mosquitto.acl").read_text(), flags=re.MULTILINE)
    users = example.strip().split("\n\n")
    assert len(users) > 1
    assert [user for user in users if user not in tested] == []
