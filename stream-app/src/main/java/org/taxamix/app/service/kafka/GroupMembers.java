package org.taxamix.app.service.kafka;

import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.MemberToRemove;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.slf4j.LoggerFactory;

/** The stream threads in the service's consumer group. Thread-safe. */
public record GroupMembers(Admin admin, String group) {
  /** Whether none is of the first release. */
  public boolean areAllNew() throws InterruptedException, ExecutionException {
    return instanceIds().stream().allMatch(id -> id.contains(ClientConfigs.FORMAT_MARK));
  }

  /**
   * Removes the members that a crash of this instance left behind, if there are others. The tasks
   * then go to their standbys, instead of coming back here to wait for their stores.
   */
  public void removeOwn(String memberPrefix) throws InterruptedException {
    try {
      List<String> all = instanceIds();
      List<MemberToRemove> own =
          all.stream().filter(id -> id.startsWith(memberPrefix)).map(MemberToRemove::new).toList();
      if (!own.isEmpty() && own.size() < all.size()) {
        admin
            .removeMembersFromConsumerGroup(group, new RemoveMembersFromConsumerGroupOptions(own))
            .all()
            .get();
      }
    } catch (ExecutionException failure) {
      // Their session may just have ended. At worst, scoring resumes later.
      LoggerFactory.getLogger(GroupMembers.class).debug("No member was removed", failure);
    }
  }

  private List<String> instanceIds() throws InterruptedException, ExecutionException {
    try {
      return admin.describeConsumerGroups(List.of(group)).all().get().values().stream()
          .flatMap(described -> described.members().stream())
          .map(member -> member.groupInstanceId().orElse(""))
          .toList();
    } catch (ExecutionException failure) {
      if (failure.getCause() instanceof GroupIdNotFoundException) {
        return List.of();
      }
      throw failure;
    }
  }
}
