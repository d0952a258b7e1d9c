"""`hrcjax doctor`."""

import typer

from hrcjax.text import printable


def doctor() -> None:
    """List the devices, and check that each GPU's kernels give the CPU's lines. Without a GPU, say why.

    \b
    Example:
      hrcjax doctor

    The checks compile many kernels, which can take minutes. Exit status: 1 if a check fails, else 0.
    """
    from hrcjax.search.runtime.devices import all_devices
    from hrcjax.search.runtime.diagnosis import describe_devices, describe_software, why_no_gpu
    from hrcjax.solving.kernel_checks import all_checks, fault_of

    cpus, gpus, failure = all_devices()
    print(describe_software(), *describe_devices(cpus), sep="\n")
    if not gpus:
        print("No GPU is used, so hrcjax runs on the CPU.", *map(printable, why_no_gpu(failure)), sep="\n  ")
        return
    failed = 0
    for gpu, description in zip(gpus, describe_devices(gpus), strict=True):
        print(description, flush=True)
        for check in all_checks():
            fault = fault_of(check, gpu, cpus[0])
            passed = "same as on the CPU" if check.is_exact else "same as plain XLA on this GPU"
            print(printable(f"  {check.name}: {f'FAILED: {fault}' if fault else passed}"), flush=True)
            failed += fault is not None
    if failed:
        print(f"{failed} check(s) failed. Please send us this output.")
        print("To run without the kernels, set HRCJAX_GPU_KERNELS=0, or use --device cpu.")
        raise typer.Exit(1)
    print("All checks passed.")
