"""The joints and options of the library in words, each with its name as an aside."""

from tablegen.catalog.library import library
from tablegen.checking.asides import with_id
from tablegen.text import Phrase, join


def joint_words(joint: str, result: str = "") -> Phrase:
    """Words `shear osb-timber` as `Shear, OSB–Timber`."""
    kind, _, members = joint.partition(" ")
    entry = library().joints[kind]
    materials = {name: each for key, each in library().materials.items() for name in (key, *each.other_names)}
    titles = [entry.title, *(each.title for each in entry.result if each.name == result)]
    between = join("–", (materials[name].title.filled(()) for name in members.split("-") if name in materials))
    words = join(", ", [*(title.filled(()) for title in titles if title), between])
    return with_id(words, f"{joint} ({result})" if result else joint)


def convention_words(convention: str, options: str) -> Phrase:
    """Names what the choice is about."""
    return with_id(library().conventions[convention].title, options)


def option_sentence(convention: str, option: str) -> Phrase:
    """Says what an option does. Its numbers depend on the joint, and are left open."""
    sentence = library().conventions[convention].options[option].sentence
    return sentence.filled(["…"] * len(sentence.placeholders))
