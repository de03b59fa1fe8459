package org.limpid.restore;

/** An image, a file or a setting that cannot be used. The message is for users: it names the cause and the remedy. */
public final class BadInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    /** Takes whole sentences. */
    public BadInputException(String message) {
        super(message);
    }

    /** The same, with the failure that showed the input to be bad. */
    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
