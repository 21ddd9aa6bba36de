from core.formats.losses import lost_settings


def test_any_number_of_salesmen_is_no_loss_where_it_is_the_default():
    warning = "These rules are not kept: {}. A project keeps all."
    assert lost_settings({"salesmen": "any", "capacity": 9}) == [warning.format("capacity")]
    assert lost_settings({"salesmen": "any"}) == [warning.format("salesmen")]
