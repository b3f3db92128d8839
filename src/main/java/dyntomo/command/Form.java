package dyntomo.command;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** How a command's dialog is laid out. Keys that are not named here stand behind its advanced switch. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Form {
    /** The few keys that matter, in their order. */
    String[] main();

    /** The optional outputs that a person gets without asking. A macro or script must ask. */
    String[] ticked() default {};

    /** The choices that stand in for the active image. With no image open, a dialog starts on their first word. */
    String[] inPlaceOfImage() default {};

    /** When to use the command, for its help. */
    String advice();
}
