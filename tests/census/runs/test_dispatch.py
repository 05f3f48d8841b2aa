"""Items go to a cluster in batches of a fitting size, and one that kills workers costs little."""

from itertools import islice

import pyarrow as pa
import pytest

from census.negation import Negate
from heegaard_census import CensusError
from heegaard_census.cluster.config import Local
from heegaard_census.cluster.connection import Cluster, connect
from heegaard_census.runs.dispatch import Dispatcher, batch_seconds


def test_cheap_items_go_in_batches_with_few_in_flight_and_are_read_as_needed(client):
    read, answers, batches = [], [], 0

    def items():
        for start in range(0, 20_000, 1000):
            read.append(start)
            yield pa.table({"n": range(start, start + 1000)})

    for arrived in Dispatcher(Cluster(client), Negate(), items(), 20_000).answers():
        assert sum(not state.done() for state in list(client.futures.values())) <= 2
        answers += (tuple(row.values()) for row in arrived.to_pylist())
        batches += len(arrived) > 0
        assert 1000 * len(read) <= len(answers) + 3000
    assert sorted(answers) == [(n, -n) for n in range(20_000)] and batches < 200


def test_batches_grow_with_the_cluster_until_the_scheduler_would_hold_too_many_rows():
    dispatcher = Dispatcher(None, Negate(), [], 10**8)
    sizes = [dispatcher._size(threads) for threads in (2, 40, 200, 1000)]
    assert sizes == sorted(set(sizes))
    assert 2 * 10_000 * dispatcher._size(10_000) <= 400_000


def test_batches_grow_a_little_as_a_pass_goes_on():
    assert [batch_seconds(2, so_far) for so_far in (0, 10, 3600)] == [1, 2, 4]
    assert batch_seconds(1000, 0) == batch_seconds(1000, 3600)


def test_a_task_that_raises_a_timeout_of_its_own_ends_the_run(client):
    dispatcher = Dispatcher(Cluster(client), Negate(unreachable=3), [pa.table({"n": [3]})], 1)
    with pytest.raises(CensusError, match="TimeoutError"):
        list(islice(dispatcher.answers(), 10_000))


@pytest.mark.recovery
def test_an_item_that_kills_workers_costs_only_itself():
    with connect(Local(workers=1)) as cluster:
        dispatcher = Dispatcher(cluster, Negate(7), [pa.table({"n": range(50)})], 50)
        answers = pa.concat_tables(dispatcher.answers()).sort_by("n")
    assert answers["answer"].to_pylist() == [None if n == 7 else -n for n in range(50)]
