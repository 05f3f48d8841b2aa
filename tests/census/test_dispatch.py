import pyarrow as pa
import pytest

from census.negation import Negate
from heegaard_census.cluster import Cluster, connect
from heegaard_census.config import Local
from heegaard_census.dispatch import Dispatcher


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


def test_batches_grow_with_the_cluster():
    dispatcher = Dispatcher(None, Negate(), [], 10**6)
    assert [dispatcher._size(threads) for threads in (2, 40, 1000, 10_000)] == [1, 2, 50, 20]


@pytest.mark.slow
def test_an_item_that_kills_workers_costs_only_itself():
    with connect(Local(workers=1)) as cluster:
        dispatcher = Dispatcher(cluster, Negate(7), [pa.table({"n": range(50)})], 50)
        answers = pa.concat_tables(dispatcher.answers()).sort_by("n")
    assert answers["answer"].to_pylist() == [None if n == 7 else -n for n in range(50)]
