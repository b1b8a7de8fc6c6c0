import signal

from dcks_neo4j.database.server.watchdog import watch


def test_ctrl_c_does_not_stop_the_clean_up(tmp_path):
    folder = tmp_path / "server"
    folder.mkdir()
    watchdog = watch("folder", str(folder))
    # It can take more than a pipe holds only once it has started to wait.
    watchdog.stdin.write(bytes(1 << 20))
    watchdog.send_signal(signal.SIGINT)
    assert folder.exists()
    watchdog.communicate()
    assert (watchdog.returncode, folder.exists()) == (0, False)
