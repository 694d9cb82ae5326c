"""Language models in the GGUF format: a toy, and a real one from its makers' weights."""

import json

import numpy as np

from devices.downloads import downloads_for, fetch
from models.language.neural_weights import convert


def toy_weights(favourite):
    """Returns the published files of a model that always expects a word that begins with `favourite`."""
    letters, size = "abcdefghijklmnopqrstuvwxyz", 32
    # GPT-2 gives each byte a printable character, Ġ for the space.
    tokens = ["<end>", *map(chr, range(33, 324)), *(f"Ġ{letter}" for letter in letters)]
    output = np.zeros((len(tokens), size))
    output[tokens.index(f"Ġ{favourite}")] = 1.0
    parts = [f"self_attn.{part}" for part in "qkvo"] + [f"mlp.{part}" for part in ("gate", "up", "down")]
    tensors = {f"model.layers.0.{part}_proj": np.zeros((size, size)) for part in parts}
    norms = ("norm", "layers.0.input_layernorm", "layers.0.post_attention_layernorm")
    tensors |= {f"model.{part}": np.ones(size) for part in norms}
    tensors |= {"model.embed_tokens": np.ones_like(output), "lm_head": output}
    config = dict.fromkeys(["num_hidden_layers", "num_attention_heads", "num_key_value_heads"], 1)
    config |= {"hidden_size": size, "intermediate_size": size, "max_position_embeddings": 2048}
    config |= {"rope_theta": 1e4, "rms_norm_eps": 1e-5, "bos_token_id": 0, "eos_token_id": 0}
    vocabulary = {token: number for number, token in enumerate(tokens)}
    tokenizer = {
        "model": {"vocab": vocabulary, "merges": [f"Ġ {letter}" for letter in letters]},
        "added_tokens": [{"id": 0}],
    }
    return {
        "config.json": json.dumps(config).encode(),
        "tokenizer.json": json.dumps(tokenizer).encode(),
        "model.safetensors": safetensors(tensors),
    }


def safetensors(tensors):
    index, content = {}, b""
    for name, weights in tensors.items():
        bfloat16 = (weights.astype("<f4").view("<u4") >> 16).astype("<u2").tobytes()
        span = [len(content), len(content) + len(bfloat16)]
        index[f"{name}.weight"] = {"dtype": "BF16", "shape": weights.shape, "data_offsets": span}
        content += bfloat16
    header = json.dumps(index).encode()
    return len(header).to_bytes(8, "little") + header + content


def toy_model(folder, favourite):
    for name, content in toy_weights(favourite).items():
        (folder / name).write_bytes(content)
    convert(folder, folder / "toy.gguf", lambda share: None)
    return folder / "toy.gguf"


def smol_lm(folder):
    """Downloads and converts the model that is offered for English."""
    fetch(downloads_for("neural model", "en")[0], None, folder, lambda share: None)
    convert(folder, folder / "smol.gguf", lambda share: None)
    return folder / "smol.gguf"
