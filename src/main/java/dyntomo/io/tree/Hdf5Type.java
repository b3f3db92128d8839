package dyntomo.io.tree;

import dyntomo.base.BadInputException;
import dyntomo.io.InputFiles;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The type of the values of a dataset or attribute. Booleans and enumerations count as their numbers. */
record Hdf5Type(Hdf5Storage storage, ByteBuffer message) {
    private static final int INTEGER = 0;
    private static final int FLOAT = 1;
    private static final int STRING = 3;
    private static final int BITS = 4;
    private static final int REFERENCE = 7;
    private static final int ENUMERATION = 8;
    private static final int VARIABLE = 9;
    private static final int PROPERTIES = 8;

    int width() {
        return message.getInt(4);
    }

    boolean isText() {
        return family() == STRING || (family() == VARIABLE && (flags() & 15) == 1);
    }

    /** The type of the addresses, if the values refer to objects. */
    Optional<NumberType> reference() {
        return family() == REFERENCE && (flags() & 15) == 0 && width() == Long.BYTES
                ? Optional.of(new NumberType(NumberType.Kind.UNSIGNED, Long.BYTES, ByteOrder.LITTLE_ENDIAN))
                : Optional.empty();
    }

    Optional<NumberType> number() {
        if (family() == ENUMERATION) {
            return new Hdf5Type(storage, Bytes.view(Bytes.view(message).position(PROPERTIES))).number();
        }
        if (family() != INTEGER && family() != FLOAT && family() != BITS) {
            return Optional.empty();
        }
        int width = width();
        boolean plain = List.of(1, 2, 4, 8).contains(width)
                && message.getChar(PROPERTIES) == 0
                && (family() == FLOAT ? isIeee() : isWholeWidth());
        if (!plain) {
            throw new BadInputException(InputFiles.describe(storage.file()) + " has numbers of an unusual type, of "
                    + (int) message.getChar(PROPERTIES + 2) + " bits. Save them as plain integers or floats.");
        }
        NumberType.Kind kind = family() == FLOAT
                ? NumberType.Kind.FLOAT
                : family() == INTEGER && isSigned() ? NumberType.Kind.SIGNED : NumberType.Kind.UNSIGNED;
        return Optional.of(
                new NumberType(kind, width, (flags() & 1) == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN));
    }

    /** Values that are texts, without their padding. */
    List<String> texts(ByteBuffer stored, int count) {
        ByteBuffer bytes = Bytes.view(stored);
        List<String> texts = new ArrayList<>();
        Limits.requireSound(width() > 0, "texts of no width");
        for (int index = 0; index < count; index++) {
            ByteBuffer value = Bytes.take(bytes, width());
            boolean inHeap = family() == VARIABLE;
            texts.add(Bytes.text(inHeap ? storage.fromHeap(value.position(Integer.BYTES)) : value)
                    .strip());
        }
        return texts;
    }

    /** An unsigned integer may use fewer bits than it has, as a 12-bit camera's does, if the rest are zeros. */
    private boolean isWholeWidth() {
        return message.getChar(PROPERTIES + 2) == Byte.SIZE * width() || (!isSigned() && (flags() & 4) == 0);
    }

    private boolean isIeee() {
        boolean vaxOrder = (flags() & 64) != 0;
        int fraction = message.get(PROPERTIES + 7);
        int bias = message.getInt(PROPERTIES + 8);
        return !vaxOrder
                && switch (width()) {
                    case 2 -> fraction == 10 && bias == 15;
                    case 4 -> fraction == 23 && bias == 127;
                    case 8 -> fraction == 52 && bias == 1023;
                    default -> false;
                };
    }

    private boolean isSigned() {
        return (flags() & 8) != 0;
    }

    private int family() {
        return message.get(0) & 15;
    }

    private int flags() {
        return message.get(1);
    }
}
