"""Converts SmolLM2's published weights to the GGUF format, at 8 bits. Its makers publish no such file."""

import json
from collections.abc import Callable, Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import gguf
import numpy as np
from gguf.utility import SafetensorsLocal
from numpy.typing import NDArray

_EIGHT_BITS = gguf.GGMLQuantizationType.Q8_0
_ROTATED = {"q_proj": "num_attention_heads", "k_proj": "num_key_value_heads"}


def convert(source: Path, target: Path, progress: Callable[[float], None]) -> None:
    """Writes one GGUF file from a folder with config.json, tokenizer.json and bfloat16 weights."""
    config = json.loads((source / "config.json").read_bytes())
    writer = gguf.GGUFWriter(target, "llama")
    _add_shape(writer, config)
    tokenizer = json.loads((source / "tokenizer.json").read_bytes())
    numbers = tokenizer["model"]["vocab"]
    special = {token["id"] for token in tokenizer["added_tokens"]}
    _add_vocabulary(writer, sorted(numbers, key=numbers.get), tokenizer["model"]["merges"], special)
    writer.add_bos_token_id(config["bos_token_id"])
    writer.add_eos_token_id(config["eos_token_id"])
    names = gguf.get_tensor_name_map(gguf.MODEL_ARCH.LLAMA, config["num_hidden_layers"])
    tensors = SafetensorsLocal(source / "model.safetensors").tensors
    for done, (name, stored) in enumerate(tensors.items()):
        weights = np.asarray(gguf.quants.dequantize(stored.mmap_bytes(), gguf.GGMLQuantizationType.BF16))
        for part, heads in _ROTATED.items():
            if part in name:
                # llama.cpp rotates neighbouring pairs where the original rotates halves.
                weights = weights.reshape(config[heads], 2, -1, stored.shape[1]).swapaxes(1, 2)
        _add_tensor(writer, str(names.get_name(name, (".weight",))), weights.reshape(stored.shape))
        progress(done / len(tensors))
    try:
        writer.write_header_to_file()
        writer.write_kv_data_to_file()
        writer.write_tensors_to_file()
    finally:
        writer.close()


def _add_shape(writer: gguf.GGUFWriter, config: Mapping[str, Any]) -> None:
    writer.add_context_length(config["max_position_embeddings"])
    writer.add_embedding_length(config["hidden_size"])
    writer.add_block_count(config["num_hidden_layers"])
    writer.add_feed_forward_length(config["intermediate_size"])
    writer.add_head_count(config["num_attention_heads"])
    writer.add_head_count_kv(config["num_key_value_heads"])
    writer.add_layer_norm_rms_eps(config["rms_norm_eps"])
    writer.add_rope_freq_base(config["rope_theta"])


def _add_vocabulary(
    writer: gguf.GGUFWriter, tokens: Sequence[str], merges: Sequence[str], special: Collection[int]
) -> None:
    writer.add_tokenizer_model("gpt2")
    writer.add_tokenizer_pre("smollm")
    writer.add_token_list(tokens)
    writer.add_token_types(
        [gguf.TokenType.CONTROL if n in special else gguf.TokenType.NORMAL for n in range(len(tokens))]
    )
    writer.add_token_merges(merges)


def _add_tensor(writer: gguf.GGUFWriter, name: str, weights: NDArray[np.float32]) -> None:
    if weights.ndim == 2:
        writer.add_tensor(name, gguf.quants.quantize(weights, _EIGHT_BITS), raw_dtype=_EIGHT_BITS)
    else:
        writer.add_tensor(name, weights)
