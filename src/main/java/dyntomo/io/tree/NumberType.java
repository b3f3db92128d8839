package dyntomo.io.tree;

import io.jhdf.object.datatype.FloatingPoint;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** How real numbers are stored: as integers of 1, 2, 4 or 8 bytes, or as IEEE floats of 2, 4 or 8. */
record NumberType(Kind kind, int width, ByteOrder order) {
    enum Kind {
        SIGNED,
        UNSIGNED,
        FLOAT
    }

    double[] decode(ByteBuffer stored, int count) {
        ByteBuffer bytes = stored.slice().order(order);
        double[] values = new double[count];
        for (int index = 0; index < count; index++) {
            values[index] = kind == Kind.FLOAT ? real(bytes, index * width) : whole(bytes, index * width);
        }
        return values;
    }

    /** A value with no more digits than its type has, so that a float's 1.3 stays 1.3. */
    String text(double value) {
        if (kind != Kind.FLOAT) {
            return new BigDecimal(value).toPlainString();
        }
        return width == Double.BYTES ? Double.toString(value) : Float.toString((float) value);
    }

    private double whole(ByteBuffer bytes, int at) {
        boolean signed = kind == Kind.SIGNED;
        return switch (width) {
            case 1 -> signed ? bytes.get(at) : Byte.toUnsignedInt(bytes.get(at));
            case 2 -> signed ? bytes.getShort(at) : bytes.getChar(at);
            case 4 -> signed ? bytes.getInt(at) : Integer.toUnsignedLong(bytes.getInt(at));
            default -> {
                long value = bytes.getLong(at);
                yield signed || value >= 0 ? (double) value : 2.0 * (double) (value >>> 1 | (value & 1));
            }
        };
    }

    private double real(ByteBuffer bytes, int at) {
        return switch (width) {
            case 2 -> FloatingPoint.toFloat(bytes.getShort(at));
            case 4 -> bytes.getFloat(at);
            default -> bytes.getDouble(at);
        };
    }
}
