package dyntomo.base;

/** Input that the user can correct. The message names the cause and the fix, and is shown as it is. */
public class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int LONGEST_QUOTE = 60;

    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Puts a user's text in quotes, cut and cleaned so that it cannot swamp a message. */
    public static String quote(String text) {
        String cut = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
        return "\"" + cut.replaceAll("\\p{Cc}", "?") + "\"";
    }
}
