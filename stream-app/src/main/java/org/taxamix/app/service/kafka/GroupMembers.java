package org.taxamix.app.service.kafka;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.MemberToRemove;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The stream threads in the service's consumer group. Thread-safe. */
public record GroupMembers(Admin admin, String group) {
  private static final Logger LOG = LoggerFactory.getLogger(GroupMembers.class);

  /** Streams names a thread's consumer and its transactions for the same process and thread. */
  private static final Pattern CLIENT_ID =
      Pattern.compile("(.+-[0-9a-f-]{36})-StreamThread(-\\d+)-consumer");

  /** The releases that can be told apart in the group, the oldest first. */
  public enum Release {
    FIRST,
    PREVIOUS,
    PRESENT
  }

  public Release oldest() throws InterruptedException, ExecutionException {
    return members().stream()
        .map(GroupMembers::instanceId)
        .map(
            id ->
                id.contains(ClientConfigs.FORMAT_MARK)
                    ? Release.PRESENT
                    : id.contains(ClientConfigs.SECOND_FORMAT) ? Release.PREVIOUS : Release.FIRST)
        .min(Comparator.naturalOrder())
        .orElse(Release.PRESENT);
  }

  /**
   * Ends what a crash of this instance left behind. Its open transactions keep every reader from
   * what follows them, a standby too. Without its members, the tasks go to their standbys instead
   * of coming back here to wait for their stores.
   */
  public void removeOwn(String memberPrefix) throws InterruptedException {
    try {
      List<MemberDescription> all = members();
      List<MemberDescription> own =
          all.stream().filter(one -> instanceId(one).startsWith(memberPrefix)).toList();
      admin.fenceProducers(transactionalIds(own)).all().get();
      if (!own.isEmpty() && own.size() < all.size()) {
        remove(own.stream().map(GroupMembers::instanceId).toList());
      }
    } catch (ExecutionException failure) {
      LOG.debug("Nothing was removed, so scoring may resume later", failure);
    }
  }

  /** Frees these members' tasks now, instead of when their sessions end. */
  public void remove(List<String> instanceIds) throws InterruptedException {
    List<MemberToRemove> members = instanceIds.stream().map(MemberToRemove::new).toList();
    try {
      admin
          .removeMembersFromConsumerGroup(group, new RemoveMembersFromConsumerGroupOptions(members))
          .all()
          .get();
    } catch (ExecutionException failure) {
      LOG.debug("No member was removed; their sessions may just have ended", failure);
    }
  }

  private static List<String> transactionalIds(List<MemberDescription> members) {
    return members.stream()
        .map(member -> CLIENT_ID.matcher(member.clientId()))
        .filter(Matcher::matches)
        .map(id -> id.group(1) + id.group(2))
        .toList();
  }

  private static String instanceId(MemberDescription member) {
    return member.groupInstanceId().orElse("");
  }

  private List<MemberDescription> members() throws InterruptedException, ExecutionException {
    try {
      return admin.describeConsumerGroups(List.of(group)).all().get().values().stream()
          .flatMap(described -> described.members().stream())
          .toList();
    } catch (ExecutionException failure) {
      if (failure.getCause() instanceof GroupIdNotFoundException) {
        return List.of();
      }
      throw failure;
    }
  }
}
