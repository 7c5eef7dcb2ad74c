"""Telling English from Spanish, by the short words that hardly any English sentence does without."""

import re

WORDS = frozenset(
    """the of and is are was were be been not to with without for from this that these those it its or in on at by
    as an if so than then which what when where who there must should cannot can does do did have had give given write
    add use used each every any all only other more must missing unknown invalid found row rows file table column value
    show see run default usage options commands arguments required warning refused report published closed step help
    try above below same first last year month""".split()  # noqa: SIM905
)
# Flags, quoted values, paths, identifiers, hashes and SQL are the same in any language.
_NOT_PROSE = re.compile(
    r"""--[\w-]+|\{\w+[^{}]*\}|`[^`]*`|\bcalce [a-z]+|\S*[_/\\|]\S*|\b\w+\.\w[\w.]*|\b[A-Z]{2,}\b|<\w+>|\b\w*\d\w*"""
)


def english_words(text):
    return sorted(WORDS.intersection(re.findall(r"[^\W\d_]+", _NOT_PROSE.sub(" ", text).lower())))
