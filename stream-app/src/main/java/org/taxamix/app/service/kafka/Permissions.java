package org.taxamix.app.service.kafka;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.AuthorizationException;
import org.taxamix.app.service.kafka.records.Topics;

/** Asks the brokers what the account may do. */
public record Permissions(Admin admin, Topics topics) {
  private static final List<AclOperation> ON_TOPICS =
      List.of(
          AclOperation.READ,
          AclOperation.WRITE,
          AclOperation.DELETE,
          AclOperation.DESCRIBE_CONFIGS,
          AclOperation.ALTER_CONFIGS);

  /** The rights that it lacks, on these topics and for the group and transactions. */
  public List<String> missing(List<String> existing)
      throws InterruptedException, ExecutionException {
    List<String> missing = new ArrayList<>();
    Collection<TopicDescription> described =
        admin
            .describeTopics(existing, new DescribeTopicsOptions().includeAuthorizedOperations(true))
            .allTopicNames()
            .get()
            .values();
    for (AclOperation operation : ON_TOPICS) {
      described.stream()
          .filter(
              topic ->
                  topic.authorizedOperations() != null
                      && !topic.authorizedOperations().contains(operation))
          .findFirst()
          .ifPresent(topic -> missing.add(operation + " on topics such as " + topic.name()));
    }
    if (isRefused(admin.listConsumerGroupOffsets(topics.application()).all())) {
      missing.add("READ on the group " + topics.application());
    }
    if (isRefused(admin.describeTransactions(List.of(topics.application() + "-check")).all())) {
      missing.add("WRITE on the transactional ids that start with " + topics.application());
    }
    return missing;
  }

  /** Describing comes with the right that is needed, and tries it without a change. */
  private static boolean isRefused(KafkaFuture<?> description) throws InterruptedException {
    try {
      description.get();
      return false;
    } catch (ExecutionException failure) {
      return failure.getCause() instanceof AuthorizationException;
    }
  }
}
