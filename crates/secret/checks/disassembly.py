"""Reads the AVX-512 code that secrets reach, in a binary, and reports each way out of its vectors.

A secret in a vector can steer a branch or an address only by moving into the flags, into an
ordinary register, or into a gather, a scatter or the mask of a load or store. Looking for those
needs no CPU with AVX-512.

    python3 disassembly.py BINARY

The binary must have Rust's v0 symbols, which name the closure that each kernel was compiled for.
"""

import re
import subprocess
import sys
from collections.abc import Iterator
from itertools import chain

# Trial division, sieves and transforms for the ordinary searches, and the spread kernel. Their
# results steer branches, and no secret reaches them. Every other function of the crate that uses
# AVX-512 is read.
PUBLIC = re.compile(
    r"vector::(sieve|fourier)::|progression::|spread::|Vector<.*>>::divisors"
    r"|Arithmetic>::(sieve|divisors_around|screen)"
)
OURS = re.compile(r"primelab_arith|primelab_secret|core_arch::x86::avx512")

VECTOR = re.compile(r"\b([xyz]mm\d+|k[0-7])\b")
ORDINARY = re.compile(r"[re]?([abcd]x|[sd]i|[sb]p)|[abcd][lh]|[sd]il|[sb]pl|r\d+[dwb]?")
INTO_FLAGS = re.compile(r"k(or)?test|v?ptest|vtestp|v?u?comis")
BY_LANE = re.compile(r"gather|scatter|compress|expand|maskmov")
MASK = re.compile(r"\{(k[1-7])\}")
STACK = re.compile(r"\[(r[sb]p)([+-]0x[0-9a-f]+)?\]")

Instruction = tuple[str, list[str]]
# Instructions that always run one after another.
Block = list[Instruction]
# A register that points into the stack, and a distance from it.
Place = tuple[str, int]


def functions(binary: str) -> Iterator[tuple[str, list[Block]]]:
    command = ["objdump", "--disassemble", "--demangle", "--no-show-raw-insn", "-Mintel", binary]
    listing = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    for text in listing.split("\n\n"):
        head, _, body = text.strip().partition("\n")
        name = head.partition("<")[2].removesuffix(">:")
        if "zmm" in body and OURS.search(name) and not PUBLIC.search(name):
            yield name, blocks(body)


def blocks(body: str) -> list[Block]:
    targets = set(re.findall(r"\tj\w+ +([0-9a-f]+) ", body))
    found: list[Block] = [[]]
    for line in body.split("\n"):
        address, _, text = line.strip().partition(":\t")
        name, _, operands = text.partition("#")[0].partition(" ")
        if address in targets or name == "call":
            found.append([])
        found[-1].append((name, operands.strip().split(",")))
    return found


def place_on_stack(operand: str) -> Place | None:
    found = STACK.search(operand)
    return (found[1], int(found[2] or "0", 16)) if found else None


def spilled_places(function: list[Block]) -> set[Place]:
    """Each byte of the stack that holds a part of a vector at some time."""
    spilled = set()
    for _, operands in chain(*function):
        place = place_on_stack(operands[0])
        if place and "zmm" in operands[-1]:
            spilled |= {(place[0], place[1] + byte) for byte in range(64)}
    return spilled


def register(operand: str) -> str | None:
    """The first vector or mask that it names. xmm3 and ymm3 are parts of zmm3."""
    found = VECTOR.search(operand)
    return re.sub("^[xy]", "z", found[1]) if found else None


def leaks(block: Block, spilled: set[Place]) -> Iterator[str]:
    """Each instruction by which a vector could reach the flags or an address.

    Every vector counts as secret, unless this block made it from ordinary registers and constants.
    """
    public: set[str | None] = set()
    secret_places = set(spilled)
    for name, operands in block:
        text = f"{name} {','.join(operands)}"
        target, *sources = operands
        mask = MASK.search(text)
        reads = operands if name.startswith(("cmp", "test", "bt")) else sources
        reads_spill = name != "lea" and any(place_on_stack(one) in secret_places for one in reads)
        if BY_LANE.search(name):
            yield f"an address for each lane: {text}"
        elif mask and "[" in text and mask[1] not in public:
            yield f"a masked load or store: {text}"
        elif INTO_FLAGS.match(name):
            yield f"into the flags: {text}"
        elif any(map(register, sources)) and ORDINARY.fullmatch(target):
            yield f"into an ordinary register: {text}"
        elif reads_spill and not VECTOR.search(text):
            yield f"through the stack: {text}"

        if place := place_on_stack(target):
            if name == "mov" and target.startswith("QWORD"):
                secret_places.discard(place)
            elif VECTOR.search(text):
                secret_places = set(spilled)
        elif "[" not in target and register(target):
            plain = [
                "[rip" in one or ORDINARY.fullmatch(one) or register(one) in public
                for one in sources
            ]
            if name.startswith(("vpbroadcast", "vpcmp")) and not mask and all(plain):
                public.add(register(target))
            else:
                public.discard(register(target))


def main(binary: str) -> int:
    read, products, reports = 0, 0, 0
    for name, function in functions(binary):
        read += 1
        products += sum(one[0].startswith("vpmadd52") for one in chain(*function))
        spilled = spilled_places(function)
        for leak in chain(*(leaks(block, spilled) for block in function)):
            reports += 1
            print(f"{name}: {leak}", file=sys.stderr)
    print(f"disassembly: {read} functions with {products} IFMA products have {reports} reports")
    if products == 0:
        print("no IFMA code was found; is this an x86-64 binary with symbols?", file=sys.stderr)
        return 2
    return 9 if reports else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
