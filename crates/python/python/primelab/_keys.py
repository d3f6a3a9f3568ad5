"""RSA keys."""

from dataclasses import dataclass
from typing import Literal, SupportsIndex

from . import _native


@dataclass(frozen=True, repr=False)
class RsaKey:
    """A private key and its public key, as PEM. Its repr shows neither."""

    bits: int
    private_pem: str
    public_pem: str

    def __repr__(self) -> str:
        return f"RsaKey({self.bits} bits)"


def rsa_key(
    bits: SupportsIndex = 3072,
    *,
    threads: SupportsIndex = 1,
    format: Literal["pkcs8", "pkcs1"] = "pkcs8",
) -> RsaKey:
    """Make an RSA key with e = 65537, from the operating system's randomness.

    With format="pkcs1" the texts are RSA PRIVATE KEY and RSA PUBLIC KEY, which paramiko and
    python-rsa read.

    The search runs in constant time, but Python may copy the text of the key, and never wipes it.
    """
    private, public = _native.rsa_key(bits, threads, format)
    return RsaKey(bits.__index__(), private, public)
