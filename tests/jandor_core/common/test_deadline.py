import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import jandor_core as jc
from jandor_core.common import DeadlineError, check_deadline, deadline


def compute_for(seconds):
    end = time.thread_time() + seconds
    while time.thread_time() < end:
        check_deadline()


def test_overdue_work_is_stopped_and_later_work_is_not():
    with pytest.raises(DeadlineError, match=r"more than 0\.02 s"), deadline(0.02):
        compute_for(5)
    compute_for(0.03)


def test_a_score_keeps_the_deadline():
    with pytest.raises(DeadlineError), deadline(0):
        jc.score("a*b*(1 + (1-a)*(1-b)/7)")


def test_waiting_and_other_threads_use_none_of_the_allowance():
    used = []
    with deadline(0.05, used.append), ThreadPoolExecutor() as pool:
        pool.submit(compute_for, 0.06).result()
        threading.Event().wait(0.06)
        check_deadline()
    assert len(used) == 1
    assert 0 <= used[0] < 0.05
