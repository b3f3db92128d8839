#!/usr/bin/env bash
# Makes every image in this folder again.
set -euo pipefail
cd "$(dirname "$0")"
../dyntomo simulate phantom=blocks size=64 frames=16 noise=0.01 output=blocks-scan.tif truth=blocks-truth.tif
../dyntomo simulate phantom=heart size=128 frames=24 noise=0.01 output=heart-scan.tif
../dyntomo simulate phantom=growing size=64 frames=16 views=7 noise=0.01 beam=fan sod=100 sdd=300 pitch=0.6 unit=mm \
  source_shift=4 detector_shift=-8 tilt=3 output=growing-fan-scan.tif
