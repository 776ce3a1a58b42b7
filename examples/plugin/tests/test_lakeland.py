from ratingcore.testing import assert_conforms


def test_the_rule_set_conforms():
    assert_conforms("lakeland")
