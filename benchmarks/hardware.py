"""Says what the figures were measured on."""
import os
import platform
import re
import subprocess
from pathlib import Path

import markdown
from product import JAVA


def main() -> None:
    description = Path("/proc/cpuinfo").read_text()
    model = re.search(r"^model name\s*: (.*)", description, re.MULTILINE)
    vectors = "AVX-512" if " avx512f" in description else "AVX2" if " avx2" in description else platform.machine()
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    java = " ".join(subprocess.check_output([JAVA, "--version"], text=True).split()[:2])
    markdown.heading("Hardware")
    markdown.note(f"{len(os.sched_getaffinity(0))} cores of {model[1] if model else 'an unknown processor'} "
                  f"({vectors}), {memory:.0f} GB, {platform.system()}, {java}.")


if __name__ == "__main__":
    main()
