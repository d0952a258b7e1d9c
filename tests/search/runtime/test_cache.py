import os

import pytest

from hrcjax.search.runtime import cache


@pytest.fixture
def options(tmp_path, monkeypatch):
    values = {}  # a JAX that has none of the options
    monkeypatch.setattr(cache, "jax_option", values.get)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    return values


def test_a_remote_cache_of_jaxs_is_not_taken_for_a_folder(options, tmp_path):
    options["compilation_cache_dir"] = "gs://bucket/cache"
    assert [cache.cache_folder()] == list(tmp_path.iterdir()) == [tmp_path / "hrcjax"]


@pytest.mark.parametrize("mode", [0o770, 0o707])
def test_what_others_can_write_is_not_trusted(options, mode, caplog):
    folder = cache.cache_folder()
    cache.write_entry(folder / "entry", b"code")
    (folder / "entry").chmod(mode)
    with pytest.raises(PermissionError):
        cache.read_entry(folder / "entry")
    cache.write_entry(folder / "entry", b"code")
    assert cache.read_entry(folder / "entry") == b"code"
    folder.chmod(mode)
    assert cache.cache_folder() is None and "others can write" in caplog.text


def test_somebody_elses_folder_is_not_trusted(options, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: os.getuid() + 1)
    assert cache.cache_folder() is None


def test_a_full_folder_loses_its_least_used_entries_and_nothing_else(options, tmp_path, monkeypatch):
    options["compilation_cache_dir"] = str(tmp_path)
    monkeypatch.setattr(cache, "MOST_BYTES", 25)
    used, unused, new = (tmp_path / f"auto-{digit * 64}" for digit in "123")
    others = [tmp_path / "notes.txt", tmp_path / f"jit_loss-{'4' * 64}-cache"]
    for age, path in enumerate([*others, used, unused]):
        cache.write_entry(path, bytes(10))
        os.utime(path, (age, age))
    cache.read_entry(used)
    cache.write_entry(new, bytes(10))
    assert set(tmp_path.iterdir()) == {used, new, *others}
