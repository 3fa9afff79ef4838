"""From the text of a certificate to its acceptance."""

from afsc.runtime.certificate.reading import loads
from afsc.runtime.certificate.writing import dumps
from afsc.runtime.checker.proof import check_proof

SIZE = 3
DECIDED_ONLY = True


def test_checking(benchmark, system, prove):
    proof = prove()
    assert proof is not None
    certificate = dumps(proof)
    benchmark.extra_info.update(certificate_characters=len(certificate))

    def check():
        read = loads(certificate, system)
        check_proof(system, read)
        return read

    assert dumps(benchmark(check)) == certificate
