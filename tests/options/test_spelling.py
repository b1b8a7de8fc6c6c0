import pytest

from dcks_neo4j.options.spelling import reworded


@pytest.mark.parametrize(
    ("message", "python", "procedure"),
    [
        ("Pass --default-weight.", "Pass default_weight.", "Pass defaultWeight."),
        ("--max-shared 1,000, or", "max_shared=1000, or", "maxShared: 1000, or"),
        ("--aggregate max", "aggregate='max'", "aggregation: 'max'"),
        ("--key that fits", "key= that fits", "keyProperty that fits"),
        ("--no-discount-hubs", "discount_hubs=False", "discountHubs: false"),
        ("It's '--key 1' or --json", "It's '--key 1' or --json", "It's '--key 1' or --json"),
        (
            "Try --label 'A B' --via X --via Y.",
            "Try labels=['A B'], via=['X', 'Y'].",
            "Try nodeLabels: ['A B'], via: ['X', 'Y'].",
        ),
    ],
)
def test_a_flag_gets_the_front_ends_name(message, python, procedure):
    assert (reworded(message, "python"), reworded(message, "procedure")) == (python, procedure)


def test_a_job_has_its_own_keys_for_a_write():
    assert reworded("--write-label 'A' --dry-run", "job") == "write_label = 'A' dry_run = true"
