"""Named tensors in the safetensors format."""

from pathlib import Path

import numpy as np

from dbstudy.data.limits import check_size
from dbstudy.data.named_arrays import from_named_arrays
from dbstudy.data.optional import require
from dbstudy.data.options import ReadOptions
from dbstudy.data.raw import RawData
from dbstudy.errors import UserError


def read(path: Path, options: ReadOptions) -> RawData:
    safetensors = require("safetensors", "safetensors", path)
    try:
        with safetensors.safe_open(path, framework="np") as file:
            slices = {key: file.get_slice(key) for key in file.keys()}  # noqa: SIM118
            for tensor in slices.values():
                if len(shape := tensor.get_shape()) > 1 and not options.transpose:
                    check_size(str(path), shape[0], 1, options.sample)
            brain_floats = {key for key, tensor in slices.items() if tensor.get_dtype() == "BF16"}
            arrays = {key: file.get_tensor(key) for key in slices if key not in brain_floats}
        for key, tensor in safetensors.deserialize(path.read_bytes()) if brain_floats else ():
            if key in brain_floats:  # NumPy lacks the type, which is the upper half of a float32.
                upper = np.frombuffer(tensor["data"], "<u2").astype(np.uint32) << 16
                arrays[key] = upper.view(np.float32).reshape(tensor["shape"])
    except (safetensors.SafetensorError, TypeError, AttributeError, OSError) as error:
        raise UserError(
            f"{path} cannot be read as safetensors ({error}). Save it again, as float32."
        ) from None
    return from_named_arrays(str(path), arrays, options)
