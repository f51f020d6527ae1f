import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from myophony.motion.body import Body
from myophony.motion.dynamics import joint_torques, limb_torques
from tests.motion.made import swing, times

G = 9.80665


def two_link_closed_form(q, speed, acceleration, lengths, masses, load):
    """Lagrange's equations for two uniform rods and a point mass, with q1 from the vertical."""
    (l1, l2), (m1, m2) = lengths, masses
    inner = (m1 / 3 + m2 + load) * l1**2
    outer = (m2 / 3 + load) * l2**2
    coupling = (m2 / 2 + load) * l1 * l2
    cosine, sine = coupling * np.cos(q[1]), coupling * np.sin(q[1])
    outer_weight = (m2 / 2 + load) * G * l2 * np.sin(q[0] + q[1])
    shoulder = (
        (inner + outer + 2 * cosine) * acceleration[0]
        + (outer + cosine) * acceleration[1]
        - sine * (2 * speed[0] * speed[1] + speed[1] ** 2)
        + (m1 / 2 + m2 + load) * G * l1 * np.sin(q[0])
        + outer_weight
    )
    elbow = (outer + cosine) * acceleration[0] + outer * acceleration[1] + sine * speed[0] ** 2
    return np.column_stack([shoulder, elbow + outer_weight])


@given(
    lengths=st.tuples(st.floats(0.2, 0.5), st.floats(0.2, 0.5)),
    masses=st.tuples(st.floats(0.5, 8), st.floats(0.5, 8)),
    load=st.floats(0, 10),
    heading=st.floats(0, 6.28),
)
def test_a_two_link_arm_agrees_with_the_closed_form(lengths, masses, load, heading):
    omega, size = np.array([[4.0], [7.0]]), np.array([[0.9], [0.6]])
    turn = omega * times(2, 1000)
    q = 0.7 + size * np.sin(turn)
    rates = size * omega * np.cos(turn), -size * omega**2 * np.sin(turn)
    elbow = swing(q[0], lengths[0])
    points = np.stack([0 * elbow, elbow, elbow + swing(q.sum(axis=0), lengths[1])], axis=1)
    room = Rotation.from_euler("z", heading).as_matrix()

    torques = joint_torques(points @ room.T, 1000, masses, load) @ room

    expected = two_link_closed_form(q, *rates, lengths, masses, load)
    # Swinging forward from the vertical is a turn about -y.
    assert np.abs(-torques[2:-2, :, 1] - expected[2:-2]).max() < 1e-4 * np.abs(expected).max()
    assert np.abs(torques[..., ::2]).max() < 1e-5


def test_an_arm_held_level_bears_its_weight_and_the_load():
    points = np.tile([[0, 0, 0], [0.3, 0, 0], [0.55, 0, 0]], (10, 1, 1)).astype(float)
    torques = limb_torques(points, 100, "arm", Body(mass_kg=60, load_kg=2))
    upper, fore, hand = 0.028 * 60, 0.016 * 60, 0.006 * 60
    shoulder = G * (upper * 0.15 + fore * 0.425 + (hand + 2) * 0.55)
    elbow = G * (fore * 0.125 + (hand + 2) * 0.25)
    assert -torques[5, :, 1] == pytest.approx([shoulder, elbow])
