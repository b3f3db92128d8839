package dyntomo.solver;

import org.junit.jupiter.api.Nested;

class PenaltiesTest {
    @Nested
    class OfSquares extends PenaltyContract {
        @Override
        Penalty penalty() {
            return new Squares(noise(3)[0]);
        }
    }

    @Nested
    class OfRobustSquares extends PenaltyContract {
        @Override
        Penalty penalty() {
            return new Squares(noise(3)[0], 0.6f);
        }
    }

    @Nested
    class OfASupport extends PenaltyContract {
        @Override
        Penalty penalty() {
            return new Bounds(0, 0.8f, new float[] {1, 0, 1, 1, 0, 0, 2, 1, 0, 1, 1, 0});
        }
    }

    @Nested
    class OfBounds extends PenaltyContract {
        @Override
        Penalty penalty() {
            return new Bounds(-0.3f, 0.8f);
        }
    }

    @Nested
    class OfOneBound extends PenaltyContract {
        @Override
        Penalty penalty() {
            return Bounds.NOT_NEGATIVE;
        }
    }

    @Nested
    class OfMagnitudes extends PenaltyContract {
        @Override
        Penalty penalty() {
            return new Lengths(0.7, 0);
        }
    }

    @Nested
    class OfSoftMagnitudes extends PenaltyContract {
        @Override
        Penalty penalty() {
            return new Lengths(0.7, 0.5);
        }
    }

    @Nested
    class OfLengthsInAPlane extends OfMagnitudes {
        @Override
        int channels() {
            return 2;
        }
    }

    @Nested
    class OfSoftLengthsInAVolume extends OfSoftMagnitudes {
        @Override
        int channels() {
            return 3;
        }
    }
}
