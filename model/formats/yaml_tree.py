"""YAML as lists, mappings and text, with line numbers and with bounds on depth and on aliases.

The tree is built from the parser's events. PyYAML's own composer recurses in C without a limit, and its
resolver would turn glues named `no`, `on` or `010` into other things.
"""

import re
from dataclasses import dataclass
from typing import Any

import yaml

from model import limits
from model.errors import InputError, excerpt
from model.formats import numpy_scalars, values
from model.text import line_at

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_DEPTH = 20
_MOST_VALUES = 2_500_000
# A node weighs its text and a fixed amount, and an alias weighs all that it stands for.
_NODE_WEIGHT = 16
_MOST_WEIGHT = 2 * limits.TILE_FILE_BYTES
_NULLS = frozenset({"", "~", "null", "Null", "NULL"})
_BINARY = "tag:yaml.org,2002:binary"
# What YAML refuses, or takes for the end of a line, even in a comment.
_UNRULY = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")
_COMMENT = re.compile(r"(?<!\S)#.*+")


class Digits(str):
    """A whole number without quotes. It can stand for a position where the same text in quotes is a name."""


class Items(list[Any]):
    """A sequence."""

    __slots__ = ("line",)
    line: int


class Fields(dict[str, Any]):
    """A mapping, with its keys in lower case."""

    __slots__ = ("line", "lines")
    line: int
    lines: dict[str, int]  # of each key that is not on `line`


@dataclass(slots=True)
class _Open:
    items: Items  # for a mapping, keys and values in turn
    key_lines: list[int] | None  # None for a sequence
    anchor: str | None
    weight_before: int
    tag: str | None = None


def parse_yaml(content: str) -> Any:
    """The one document in `content`. A scalar is text, or None if it is null."""
    # Parsing takes seconds for a million values, so a hopeless file is told by its punctuation.
    if _separators(content) > _MOST_VALUES and _separators(re.sub(r'"[^"\n]*+"', "", content)) > _MOST_VALUES:
        raise InputError("the file holds more than any tile set within the limits", "use a smaller set")
    if _UNRULY.search(content):
        content = _COMMENT.sub(lambda comment: _UNRULY.sub("\ufffd", comment[0]), content)
    try:
        return _build(_LOADER(content))
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        mend = "check the brackets and quotes, and indent with spaces"
        raise InputError(f"this is not valid YAML: {error.problem}", mend, line=line) from None
    except yaml.YAMLError:
        found = yaml.reader.Reader.NON_PRINTABLE.search(content)
        line = line_at(content, found.start()) if found else None
        raise InputError("YAML does not allow a control character", "remove it", line=line) from None
    except UnicodeDecodeError:  # from the escapes in a tag
        raise InputError("this is not valid YAML: a tag is not text", "remove it") from None


def _separators(content: str) -> int:
    return sum(map(content.count, (",", "[", "{", "- ")))


def _build(parser: Any) -> Any:
    documents = Items()
    top, outer = _Open(documents, None, None, 0), list[_Open]()
    anchors: dict[str, tuple[Any, int]] = {}
    weight = 0
    node: Any
    while (event := parser.get_event()) is not None:
        kind, before = type(event), weight
        try:
            if kind is yaml.ScalarEvent:
                node, anchor = event.value, event.anchor
                weight += _NODE_WEIGHT + len(node)
                if event.tag == _BINARY:
                    node = numpy_scalars.Base64(node)
                elif not event.style:
                    node = None if node in _NULLS else Digits(node) if node.isdigit() else node
            elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
                if len(outer) == _DEPTH:
                    raise InputError(f"the file is nested deeper than the limit of {_DEPTH}", "flatten it")
                outer.append(top)
                top = _Open(Items(), [] if kind is yaml.MappingStartEvent else None, event.anchor, weight, event.tag)
                top.items.line = event.start_mark.line + 1
                weight += _NODE_WEIGHT
                continue
            elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
                node = top.items if top.key_lines is None else _fields(top.items, top.key_lines)
                if top.tag in numpy_scalars.TAGS:
                    node = _scalar(node)
                anchor, before, top = top.anchor, top.weight_before, outer.pop()
            elif kind is yaml.AliasEvent:
                if event.anchor not in anchors:
                    raise InputError(f"the alias {excerpt(event.anchor)} is not defined", "define it above")
                (node, extra), anchor = anchors[event.anchor], None
                weight += extra
            else:
                continue
            if weight > _MOST_WEIGHT:
                raise InputError("the file is too large once its aliases are expanded", "use a smaller set")
            if anchor:
                anchors[anchor] = (node, weight - before)
            count = len(top.items)
            if count >= values.MOST_ENTRIES:
                values.require_few(count + 1, "entries in one list")
            if top.key_lines is not None and not count & 1:
                top.key_lines.append(event.start_mark.line + 1)
            top.items.append(node)
        except InputError as error:
            raise error.at(None, event.start_mark.line + 1) from None
    filled = [document for document in documents if document is not None]
    if len(filled) > 1:
        raise InputError("the file holds several YAML documents", "keep one tile set in a file")
    return filled[0] if filled else None


def _scalar(node: Items | Fields) -> str:
    try:
        value = numpy_scalars.decoded(node)
    except InputError as error:
        raise error.at(None, node.line) from None
    return Digits(value) if type(value) is int and value >= 0 else str(value)


def _fields(items: Items, key_lines: list[int]) -> Fields:
    fields = Fields()
    fields.line, fields.lines = items.line, {}
    for written, value, line in zip(items[::2], items[1::2], key_lines, strict=True):
        if not isinstance(written, str):
            raise InputError("a key is not a word", "write key: value", line=line)
        if (key := written.strip().lower()) in fields:
            raise InputError(f"the key {excerpt(written)} is given twice", "remove one", line=line)
        fields[key] = value
        if line != items.line:
            fields.lines[key] = line
    if "<<" in fields:
        merged = fields.pop("<<")
        for source in merged if isinstance(merged, list) else [merged]:
            if not isinstance(source, dict):
                raise InputError("<< merges something that is not a mapping", "remove it", line=items.line)
            for key, value in source.items():
                fields.setdefault(key, value)
    return fields
