import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.security.auth.callback.Callback;
import javax.security.auth.callback.NameCallback;
import javax.security.auth.callback.PasswordCallback;
import javax.security.auth.login.AppConfigurationEntry;
import org.apache.kafka.common.security.auth.AuthenticateCallbackHandler;
import org.apache.kafka.common.security.plain.PlainLoginModule;

/**
 * A login that taxamix does not ship. Like MSK's IAM library, it is a module and a callback handler
 * that finds the credentials itself.
 */
public final class FileLoginModule extends PlainLoginModule {
  /** Reads the password from the file that the module's options name. */
  public static final class Handler implements AuthenticateCallbackHandler {
    private Path file = Path.of("");

    @Override
    public void configure(
        Map<String, ?> configs, String mechanism, List<AppConfigurationEntry> entries) {
      file = Path.of(String.valueOf(entries.get(0).getOptions().get("file")));
    }

    @Override
    public void handle(Callback[] callbacks) throws IOException {
      for (Callback callback : callbacks) {
        if (callback instanceof NameCallback name) {
          name.setName("lab");
        } else if (callback instanceof PasswordCallback password) {
          password.setPassword(Files.readString(file).strip().toCharArray());
        }
      }
    }

    @Override
    public void close() {}
  }
}
