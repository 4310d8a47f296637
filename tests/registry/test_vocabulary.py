"""Usage: test_vocabulary.py PRINT_VOCABULARY VK_XML

The barrier rules must accept every bit, layout and extending structure of a registry that is no
newer than they are, and nothing that one at least as new lacks.
"""
import subprocess
import sys
import xml.etree.ElementTree as ET

ENUMS = ["VkPipelineStageFlagBits2", "VkAccessFlagBits2", "VkImageAspectFlagBits",
         "VkAddressCommandFlagBitsKHR", "VkImageLayout"]
FORMS = ["VkBufferMemoryBarrier", "VkBufferMemoryBarrier2", "VkImageMemoryBarrier",
         "VkImageMemoryBarrier2", "VkMemoryRangeBarrierKHR"]


def for_vulkan(element, attribute="api"):
    return "vulkan" in element.get(attribute, "vulkan").split(",")


def value_of(enum, extension):
    if "bitpos" in enum.attrib:
        return 1 << int(enum.get("bitpos"))
    if "offset" in enum.attrib:
        number = int(enum.get("extnumber", extension))
        return 1000000000 + (number - 1) * 1000 + int(enum.get("offset"))
    return int(enum.get("value"), 0) if "value" in enum.attrib else None


def defined_in(registry):
    owners = [f for f in registry.findall("feature") if for_vulkan(f)]
    owners += [e for e in registry.find("extensions") if for_vulkan(e, "supported")]
    values = [(group.get("name"), value_of(enum, None))
              for group in registry.findall("enums") if group.get("name") in ENUMS
              for enum in group.findall("enum")]
    values += [(enum.get("extends"), value_of(enum, owner.get("number")))
               for owner in owners for enum in owner.iter("enum") if enum.get("extends") in ENUMS]
    lines = {f"{kind} {value}" for kind, value in values
             if value or (kind, value) == ("VkImageLayout", 0)}

    required = {t.get("name") for owner in owners for t in owner.iter("type")}
    return lines | {f"{form} {t.get('name')}"
                    for t in registry.find("types") if t.get("name") in required
                    for form in t.get("structextends", "").split(",") if form in FORMS}


def header_version(registry):
    return next(int(t.find("name").tail) for t in registry.find("types")
                if t.findtext("name") == "VK_HEADER_VERSION" and for_vulkan(t))


def main(printer, path):
    first, *lines = subprocess.check_output([printer], text=True).splitlines()
    registry = ET.parse(path).getroot()
    ours, theirs = set(lines), defined_in(registry)
    age = int(first.split()[1]) - header_version(registry)
    problems = [f"not accepted: {line}" for line in sorted(theirs - ours) if age >= 0]
    problems += [f"not in the registry: {line}" for line in sorted(ours - theirs) if age <= 0]
    print("\n".join(problems) or f"{len(ours & theirs)} values agree")
    return 1 if problems or not ours & theirs else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
